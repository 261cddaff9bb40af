"""The workbench: its commands, and the console through which they change documents.

Uses: core, formats, presentation; and of cad, only `cad` itself and `cad.interface`.
"""
