"""The sample networks and demands that come with the package."""

from pathlib import Path

from mcpath.formats.output_files import make_folder, write_atomically


def samples_folder() -> Path:
    """Find the samples: inside the package if it is installed, or next to it in a checkout."""
    package = Path(__file__).parent
    installed = package / "sample_networks"
    return installed if installed.is_dir() else package.parent / "sample_networks"


def copy_samples(folder: str | Path) -> tuple[list[Path], list[Path]]:
    """Copy the sample networks and demands into a folder. No file is overwritten.

    Args:
        folder: Where to put the files. It is created if it does not exist.

    Returns:
        The files that were written, and the files that were already there.

    Raises:
        InputError: The folder cannot be created, or a file cannot be written.

    Examples:
        >>> copied, kept = mcpath.copy_samples("demo")
        >>> "net.yaml" in [file.name for file in copied], kept
        (True, [])
    """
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
