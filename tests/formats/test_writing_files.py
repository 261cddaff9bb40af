"""A written file is whole or absent, and has the permissions that any other file in its folder would get."""

import os
import stat
import struct

import pytest

import freecad_kinetics as fk
from freecad_kinetics.formats.files import replacing

ACL_OWNER, ACL_USER, ACL_GROUP, ACL_MASK, ACL_OTHERS, NO_ID = 0x01, 0x02, 0x04, 0x10, 0x20, 0xFFFFFFFF


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def umask():
    before = os.umask(0o022)
    yield os.umask
    os.umask(before)


@pytest.mark.parametrize("mask", [0o022, 0o002, 0o077])
def test_new_file_and_its_scratch_folder_follow_the_umask(tmp_path, umask, mask):
    umask(mask)
    with replacing(tmp_path / "new.csv") as scratch:
        scratch.write_text("new")
        # On Windows, the mode 0o700 gives a folder an access list that its files then keep.
        assert mode_of(scratch.parent) & 0o777 == 0o777 & ~mask
    assert mode_of(tmp_path / "new.csv") == 0o666 & ~mask
    assert [path.name for path in tmp_path.iterdir()] == ["new.csv"]


def test_new_file_inherits_the_folders_group_and_access_list(tmp_path):
    groups = [12345] if os.geteuid() == 0 else os.getgroups()
    os.chown(tmp_path, -1, groups[-1])
    tmp_path.chmod(0o2770)
    if hasattr(os, "setxattr"):
        rights = [(ACL_OWNER, 7, NO_ID), (ACL_USER, 6, os.getuid()), (ACL_GROUP, 5, NO_ID), (ACL_MASK, 7, NO_ID)]
        entries = b"".join(struct.pack("<HHI", *entry) for entry in (*rights, (ACL_OTHERS, 0, NO_ID)))
        os.setxattr(tmp_path, "system.posix_acl_default", struct.pack("<I", 2) + entries)
    plain, written = tmp_path / "plain", tmp_path / "written"
    plain.write_text("")
    with replacing(written) as scratch:
        scratch.write_text("")
    assert (mode_of(written), written.stat().st_gid) == (mode_of(plain), groups[-1])
    if hasattr(os, "getxattr"):
        assert os.getxattr(written, "system.posix_acl_access") == os.getxattr(plain, "system.posix_acl_access")


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_existing_file_keeps_its_mode_and_is_never_more_open(tmp_path, umask, mode):
    path = tmp_path / "old.csv"
    path.write_text("old")
    path.chmod(mode)
    with replacing(path) as scratch:
        scratch.write_text("new")
        assert not mode_of(scratch) & ~mode
    assert (path.read_text(), mode_of(path)) == ("new", mode)


@pytest.mark.parametrize(
    ("failure", "reported"), [(OSError(28, "No space left"), fk.InputError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_failure_leaves_the_old_file_and_nothing_else(tmp_path, failure, reported):
    (tmp_path / "old.csv").write_text("old")
    with pytest.raises(reported), replacing(tmp_path / "old.csv") as scratch:
        scratch.write_text("half")
        raise failure
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.csv": "old"}
