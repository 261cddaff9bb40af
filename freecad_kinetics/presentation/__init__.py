"""What people read. The blocks of figures here are the same in a terminal, a sheet, a panel and the report.

Uses: core, formats.
"""
