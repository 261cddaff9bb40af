"""The workbench: commands, task panels and view providers. It changes documents only as a script could. Private."""
