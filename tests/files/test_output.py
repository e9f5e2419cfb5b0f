import os
import stat
import threading

import pytest

from marcld.files.output import atomic_output
from marcld.model.errors import OutputError, UsageError

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and named pipes")


@pytest.fixture
def old(tmp_path):
    with atomic_output(path := tmp_path / "out") as stream:
        stream.write(b"old")
    return path


def test_the_file_is_replaced_only_at_the_end(old):
    with atomic_output(old) as stream:
        stream.write(b"new")
        stream.flush()
        assert old.read_bytes() == b"old"
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"new", [old])


@posix_only
def test_a_new_file_has_the_usual_permissions(old):
    (usual := old.with_name("usual")).touch()
    assert old.stat().st_mode == usual.stat().st_mode


@pytest.mark.parametrize("error", [KeyboardInterrupt, FileNotFoundError])
def test_the_callers_error_passes_and_leaves_the_old_file(old, error):
    with pytest.raises(error), atomic_output(old) as stream:
        stream.write(b"new")
        raise error
    assert (old.read_bytes(), list(old.parent.iterdir())) == (b"old", [old])


@posix_only
def test_a_link_and_the_permissions_stay(old):
    old.chmod(0o640)
    (link := old.with_name("link")).symlink_to(old)
    with atomic_output(link) as stream:
        stream.write(b"new")
    assert (link.is_symlink(), old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (True, b"new", 0o640)


@posix_only
def test_a_named_pipe_is_written_directly(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    received = []
    (reader := threading.Thread(target=lambda: received.append(pipe.read_bytes()), daemon=True)).start()
    with atomic_output(pipe) as stream:
        stream.write(b"new")
    reader.join()
    assert (received, pipe.is_fifo()) == ([b"new"], True)


@posix_only
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_under_another_name_is_refused(old, link):
    link(old, other := old.with_name("other"))
    with pytest.raises(UsageError, match="also an input"), atomic_output(other, [old]):
        pass


def test_an_output_inside_an_input_folder_is_refused(tmp_path):
    with pytest.raises(UsageError, match="inside the input folder"), atomic_output(tmp_path / "new", [tmp_path]):
        pass


@pytest.mark.parametrize(("name", "cause"), [("absent/out", "folder does not exist"), ("", "it is a folder")])
def test_a_path_that_cannot_be_a_file(tmp_path, name, cause):
    with pytest.raises(OutputError, match=cause), atomic_output(tmp_path / name):
        pass
