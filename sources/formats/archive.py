"""Opens zip files. Workbooks and GTFS feeds are both zip files."""

import io
import zipfile
import zlib

from .limits import MAX_UNZIPPED_BYTES, UnreadableError, refuse_too_large

_ERRORS_OF_A_BAD_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError, ValueError)
_BOUNDED_COMPRESSIONS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""Python can stop inflating these at a given size. With bzip2 or LZMA, a small read could take all the memory."""


def unzip(data: bytes, expected_format: str) -> dict[str, bytes]:
    """Returns every member by its path. The sizes that members declare are checked before any is inflated."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            declared_bytes = sum(member.file_size for member in members)
            refuse_too_large(declared_bytes, MAX_UNZIPPED_BYTES, "unzipped, it")
            return {member.filename: _inflate(archive, member) for member in members}
    except _ERRORS_OF_A_BAD_ZIP:
        raise UnreadableError(
            f"it is not {expected_format}, or it is damaged or has a password. Save or download it again."
        ) from None


def unzip_member(data: bytes, path: str) -> bytes:
    """Returns one member of a zip file that `unzip` has already accepted."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return _inflate(archive, archive.getinfo(path))


def _inflate(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Returns a member's content, and never inflates it past the size that it declares, which may be a lie."""
    if member.compress_type not in _BOUNDED_COMPRESSIONS:
        raise NotImplementedError
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)  # Asking for one more byte reaches the end, where the CRC is checked.
