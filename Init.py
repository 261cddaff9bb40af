"""Run by FreeCAD at start-up. Its folder is on the path by then, which is all that scripts need."""
