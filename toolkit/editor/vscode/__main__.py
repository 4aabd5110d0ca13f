"""Writes the extension's .vsix file into the current folder. npm works on a copy, so the package stays as it is."""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from toolkit.host.files import write
from toolkit.host.npm import install_packages
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import ToolkitError

_SOURCES = Path(__file__).parent
# A .vsix is a zip file of the Open Packaging Conventions, with these two beside the folder `extension`.
_TYPES = """<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">{}</Types>
"""
_MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{name}" Version="{version}" Publisher="{publisher}"/>
    <DisplayName>{displayName}</DisplayName>
    <Description>{description}</Description>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="{engines[vscode]}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="{extensionKind[0]}"/>
    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>
"""
_MEDIA = {".vsixmanifest": "text/xml", ".json": "application/json", ".js": "text/javascript", ".md": "text/markdown"}


def package() -> Path:
    with TemporaryDirectory() as scratch:
        copy = Path(scratch, "extension")
        unwanted = shutil.ignore_patterns("node_modules", "*.vsix", "*.py", "__pycache__")
        shutil.copytree(_SOURCES, copy, ignore=unwanted)
        install_packages(_SOURCES, copy)
        about = json.loads((copy / "package.json").read_bytes())
        target = Path("{name}-{version}.vsix".format_map(about))
        write(target, _zipped(copy, _MANIFEST.format_map(about)))
        return target


def _zipped(folder: Path, manifest: str) -> bytes:
    files = sorted(path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))
    suffixes = sorted({".vsixmanifest", *(path.suffix for path in files if path.suffix)})
    media = {each: _MEDIA.get(each, "application/octet-stream") for each in suffixes}
    types = (f'<Default Extension="{suffix}" ContentType="{kind}"/>' for suffix, kind in media.items())
    data = BytesIO()
    with ZipFile(data, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr("extension.vsixmanifest", manifest)
        archive.writestr("[Content_Types].xml", _TYPES.format("".join(types)))
        for path in files:
            archive.write(path, path.relative_to(folder.parent))
    return data.getvalue()


def main() -> None:
    summary = say("Write the extension for VS Code, as a .vsix file in the current folder.")
    argparse.ArgumentParser("python -m toolkit.editor.vscode", description=summary).parse_args()
    try:
        print(say("wrote {output}", output=package()))
    except ToolkitError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
