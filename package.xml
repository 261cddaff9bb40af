<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Kinetics</name>
  <description>Force analysis of planar mechanisms: joint forces, drive effort and internal forces, from an assembly, plain solids or a sketch.</description>
  <version>0.1.0</version>
  <date>2026-12-20</date>
  <maintainer email="maintainers@kinetics.example">FreeCAD Kinetics maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <url type="repository" branch="main">https://kinetics.example/freecad-kinetics</url>
  <url type="readme">https://kinetics.example/freecad-kinetics/raw/main/README.md</url>
  <icon>icons/Kinetics.svg</icon>
  <freecadmin>1.0.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <depend type="python">numpy</depend>
  <depend type="python">scipy</depend>
  <depend type="python">matplotlib</depend>
  <content>
    <workbench>
      <classname>KineticsWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
