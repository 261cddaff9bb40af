import FreeCAD

import pytest
from workbench import (
    QtCore,
)


@pytest.fixture(autouse=True)
def _restore_preferences():
    system, locale = FreeCAD.Units.getSchema(), QtCore.QLocale()
    yield
    FreeCAD.Units.setSchema(system)
    QtCore.QLocale.setDefault(locale)
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units").RemInt("Decimals")
