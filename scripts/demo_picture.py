"""Takes the README's picture: the demo's card and map, as the status page shows them.

Usage: python -m scripts.demo_picture [--lang ja|en] [--out FILE]

It needs `chromium` on PATH, and fonts for Japanese and emoji (fonts-noto-cjk and fonts-noto-color-emoji).
"""

import argparse
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

_PICTURE = Path(__file__).resolve().parents[1] / "docs" / "demo.png"
_MOST_BYTES = 300_000


def photograph(url: str, chromium: str) -> bytes:
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1200, "height": 1400}, device_scale_factor=1.4)
        page.goto(url)
        page.locator(".foot a").click()
        page.wait_for_url("**/event?*")
        page.locator(".map img").evaluate("image => image.decode()")
        return page.locator("section.panel").screenshot()


def main() -> None:
    parser = argparse.ArgumentParser(description="Takes the README's picture of the demo.")
    parser.add_argument("--lang", choices=["ja", "en"], default="en")
    parser.add_argument("--out", type=Path, default=_PICTURE)
    arguments = parser.parse_args()
    chromium = shutil.which("chromium") or sys.exit("there is no chromium on PATH")

    command = [sys.executable, "-m", "bot", "demo", "--lang", arguments.lang, "--listen", "127.0.0.1:0"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("YUREBOT_")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as demo:
        try:
            urls = (found[0] for line in demo.stdout or () if (found := re.search(r"http://127\S+", line)))
            png = photograph(next(urls, "") or sys.exit("the demo did not start"), chromium)
        finally:
            demo.terminate()

    picture = Image.open(io.BytesIO(png)).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    picture.save(arguments.out, optimize=True)
    if (size := arguments.out.stat().st_size) > _MOST_BYTES:
        sys.exit(f"{arguments.out} has {size:,} bytes, which is over {_MOST_BYTES:,}")


if __name__ == "__main__":
    main()
