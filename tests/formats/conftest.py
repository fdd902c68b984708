import os

import pytest

from mcpath import InputError, load


@pytest.fixture
def read(tmp_path):
    """Loads a network from text or bytes, with the text `srlgs` as a table beside it."""

    def read_content(content, name="net.yaml", srlgs=None, **keywords):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        if srlgs is not None:
            keywords["srlgs"] = tmp_path / "ducts.csv"
            keywords["srlgs"].write_text(srlgs, "utf-8")
        return load(path, **keywords)

    return read_content


@pytest.fixture
def refusal(read, tmp_path):
    """The error message that `read` raises, without the folder's name."""

    def message(*arguments, **keywords):
        with pytest.raises(InputError) as caught:
            read(*arguments, **keywords)
        return str(caught.value).replace(f"{tmp_path}{os.sep}", "")

    return message
