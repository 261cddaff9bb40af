"""The workbench: its commands, the console through which they change documents, and how findings are shown.

Uses: core, formats, presentation; and of cad, only `cad` itself and `cad.interface`.
"""
