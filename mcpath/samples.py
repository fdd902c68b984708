"""The sample networks and demands that come with the package."""

from pathlib import Path

from mcpath.formats.files import make_folder, write_atomically


def samples_folder() -> Path:
    """Beside the package in a checkout; inside it once installed from a wheel."""
    package = Path(__file__).parent
    installed = package / "sample_networks"
    return installed if installed.is_dir() else package.parent / "sample_networks"


def copy_samples(folder: str | Path) -> tuple[list[Path], list[Path]]:
    """Copy the samples, overwriting nothing. Gives the files written, and those already there."""
    folder = make_folder(folder)
    copied, kept = [], []
    for sample in sorted(filter(Path.is_file, samples_folder().iterdir())):
        copy = folder / sample.name
        if copy.exists() or copy.is_symlink():
            kept.append(copy)
            continue
        with write_atomically(copy) as file:
            file.write(sample.read_bytes())
        copied.append(copy)
    return copied, kept
