"""`python -m tests.shipping.package wheel|git PYTHON`: tries yurebot installed outside the checkout."""

import asyncio
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.process import ROOT
from tests.shipping.smoke import check_demo, check_service


def main(source, python):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        subprocess.run([python, "-m", "venv", folder / "venv"], check=True)
        pip, yurebot = [folder / "venv/bin/pip", "--quiet"], [str(folder / "venv/bin/yurebot")]
        if source == "git":
            package = f"git+{ROOT.as_uri()}"
        else:
            subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
            (package,) = folder.glob("yurebot-*.whl")
        subprocess.run([*pip, "install", "--constraint", ROOT / "requirements.txt", package], check=True)
        version = subprocess.check_output([folder / "venv/bin/python", "--version"], text=True).strip()
        print(f"ok: installed from {source} on {version}")
        check_demo(yurebot, folder)
        asyncio.run(check_service(yurebot, folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
