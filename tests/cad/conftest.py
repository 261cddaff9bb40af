import pytest
from documents import close_all


@pytest.fixture(autouse=True)
def _close_documents():
    yield
    close_all()
