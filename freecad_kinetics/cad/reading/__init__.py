"""Finds the links and joints of a document, and changes nothing in it. Each source gives one `Reading`.

Uses: host.
"""
