"""Builds wheels with the standard library alone. It is the build backend for pip, and a command for `make dist`:

    python wheels.py FOLDER VERSION GOOS/GOARCH BINARY

A wheel holds the solver if it is given one, or if pip builds it within aspjit's source on a machine that has Go.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from io import BytesIO
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
SOURCE = PROJECT.parent

# The binaries are static, so they suit every C library.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def python_version(described: str) -> str:
    """Turns what git describe says into a version that pip takes: v1.2.0-3-gabc becomes 1.2.0+3.gabc."""
    release = re.match(r"v?(\d+(?:\.\d+)+)", described)
    rest = ".".join(re.findall(r"[a-zA-Z0-9]+", described[release.end() if release else 0 :]))
    return (release[1] if release else "0") + (f"+{rest}" if rest else "")


def _described() -> str:
    if (PROJECT / "PKG-INFO").exists():
        return (PROJECT / "PKG-INFO").read_text().partition("\nVersion: ")[2].split()[0]
    if not shutil.which("git"):
        return "devel"
    return subprocess.run(["git", "describe", "--always", "--dirty"], cwd=PROJECT, capture_output=True, text=True).stdout.strip() or "devel"


def _metadata(version: str) -> bytes:
    project = dict(re.findall(r'(?m)^(description|requires-python) = "(.*)"$', (PROJECT / "pyproject.toml").read_text()))
    fields = {"Metadata-Version": "2.1", "Name": "aspjit", "Version": version}
    fields.update({"Summary": project["description"], "Requires-Python": project["requires-python"]})
    return "".join(f"{name}: {value}\n" for name, value in fields.items()).encode()


def _package_files() -> list[Path]:
    return sorted([*PROJECT.glob("aspjit/*.py"), PROJECT / "aspjit" / "py.typed"])


def _license() -> Path:
    return PROJECT / "LICENSE" if (PROJECT / "LICENSE").exists() else SOURCE / "LICENSE"


def write_wheel(folder: Path, described: str, platforms: str, binary: Path | None) -> str:
    """Writes a wheel, and returns its name."""
    version = python_version(described)
    info, name = f"aspjit-{version}.dist-info", f"aspjit-{version}-py3-none-{platforms}.whl"
    files = {path.relative_to(PROJECT).as_posix(): path.read_bytes() for path in _package_files()}
    if binary is not None:
        files[f"aspjit/bin/aspjit{'.exe' if platforms.startswith('win') else ''}"] = binary.read_bytes()
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms.split("."))
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: aspjit\nRoot-Is-Purelib: {str(binary is None).lower()}\n{tags}".encode()
    files[f"{info}/METADATA"], files[f"{info}/LICENSE"] = _metadata(version), _license().read_bytes()
    record = "".join(f"{path},sha256={_digest(data)},{len(data)}\n" for path, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)  # with a fixed date, so that builds repeat
            entry.external_attr = (0o100755 if path.startswith("aspjit/bin/") else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    described = _described()
    if not (SOURCE / "cmd" / "aspjit").is_dir() or not shutil.which("go"):
        return write_wheel(Path(wheel_directory), described, "any", None)
    with tempfile.TemporaryDirectory() as scratch:
        binary = Path(scratch, "aspjit")
        command = [
            "go",
            "build",
            "-tags",
            "urfave_cli_no_docs",
            "-trimpath",
            f"-ldflags=-s -w -X main.version={described}",
            "-o",
            str(binary),
        ]
        subprocess.run([*command, "./cmd/aspjit"], cwd=SOURCE, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        return write_wheel(Path(wheel_directory), described, re.sub(r"[-.]", "_", sysconfig.get_platform()), binary)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Writes the Python source alone, so a wheel that is built from it looks for the solver on the PATH."""
    version = python_version(_described())
    paths = [*_package_files(), PROJECT / "pyproject.toml", Path(__file__).resolve()]
    files = {path.relative_to(PROJECT).as_posix(): path.read_bytes() for path in paths}
    files.update({"PKG-INFO": _metadata(version), "LICENSE": _license().read_bytes()})
    with tarfile.open(Path(sdist_directory, f"aspjit-{version}.tar.gz"), "w:gz") as archive:
        for path, data in files.items():
            entry = tarfile.TarInfo(f"aspjit-{version}/{path}")
            entry.size = len(data)
            archive.addfile(entry, BytesIO(data))
    return f"aspjit-{version}.tar.gz"


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[3] not in PLATFORM_TAGS:
        sys.exit(f"{__doc__}\nThe platforms are: {' '.join(PLATFORM_TAGS)}")
    print(Path(sys.argv[1], write_wheel(Path(sys.argv[1]), sys.argv[2], PLATFORM_TAGS[sys.argv[3]], Path(sys.argv[4]))))
