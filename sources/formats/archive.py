"""Opens zip files, which workbooks and GTFS feeds both are."""

import io
import zipfile
import zlib

from .limits import MAX_UNZIPPED_BYTES, UnreadableError, refuse_larger


def unzip(data: bytes, expected: str) -> dict[str, bytes]:
    """Every member. A member is never inflated past the size that it declares."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            refuse_larger(sum(member.file_size for member in members), MAX_UNZIPPED_BYTES, "unzipped, it")
            return {member.filename: _inflated(archive, member) for member in members}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError, ValueError):
        raise UnreadableError(
            f"it is not {expected}, or it is damaged or has a password. Save or download it again."
        ) from None


def _inflated(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)
