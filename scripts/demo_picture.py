"""Draws the README's pictures: a card of the demo's drill, in an imitation of a chat window.

Usage: python -m scripts.demo_picture

The words, the colour and the map are what `yurebot preview --for discord` gives. Only the window is drawn
here. It needs `chromium` on PATH, and fonts for Japanese and emoji (fonts-noto-cjk, fonts-noto-color-emoji).
"""

import base64
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
from datetime import datetime
from html import escape
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import sync_playwright

from bot.drills import DEMO_AREA, demo_drill

_ROOT = Path(__file__).resolve().parents[1]
_MOST_BYTES = 300_000
_START = datetime.fromisoformat("2031-09-01T10:00:30+09:00")
_TSUNAMI_WARNING = 2  # its place in the drill
_PICTURES = {
    "en": ("demo.png", "# kochi-office", "Illustration: yurebot's real output in a drawn chat window"),
    "ja": (
        "demo.ja.png",
        "# 高知オフィス",
        "イメージ図：yurebot の実際の出力を、チャット風の画面に描いたもの",
    ),
}
_STYLE = """
body { margin: 0; font: 16px/1.45 "Noto Sans CJK JP", sans-serif; color: #1d232a; background: #fff }
main { width: 1000px; border: 1px solid #ccd2d9; border-radius: 10px; overflow: hidden }
header { display: flex; justify-content: space-between; padding: 10px 18px; background: #eef1f4 }
header span, footer, time { color: #59636e; font-size: 13px }
article { display: grid; grid-template-columns: 44px 1fr; gap: 14px; padding: 16px 18px 20px }
.avatar { height: 44px; border-radius: 50%; background: #23415c; color: #fff; font: 22px/42px sans-serif;
  text-align: center }
.card { display: grid; grid-template-columns: 1fr 350px; gap: 18px; padding: 12px 14px; margin-top: 6px;
  border-left: 5px solid; border-radius: 5px; background: #f5f6f8 }
p { margin: 0 0 4px } img { width: 100%; border-radius: 6px } footer { margin-top: 8px }
"""


def preview(language: str) -> tuple[Any, bytes]:
    """The request that Discord would get, and the map. In an empty folder, so no config applies."""
    command = [sys.executable, "-m", "bot", "preview", "telegram.xml", "--for", "discord", "--map", "map.png"]
    command += ["--lang", language, "--area", DEMO_AREA.name]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("YUREBOT_")}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "telegram.xml").write_bytes(demo_drill(_START)[_TSUNAMI_WARNING])
        body = subprocess.check_output(command, cwd=folder, env=environment | {"PYTHONPATH": str(_ROOT)})
        return json.loads(body), Path(folder, "map.png").read_bytes()


def window(language: str) -> str:
    _, channel, caption = _PICTURES[language]
    body, png = preview(language)
    (embed,) = body["embeds"]
    lines = "".join(f"<p>{escape(line)}</p>" for line in embed["description"].splitlines())
    return f"""<html lang="{language}"><style>{_STYLE}</style><main>
        <header><b>{channel}</b><span>{caption}</span></header>
        <article><div class="avatar">y</div><div>
          <p><b>yurebot</b> <time>{_START:%H:%M}</time></p><p>{escape(body["content"])}</p>
          <div class="card" style="border-color: #{embed["color"]:06x}">
            <div>{lines}<footer>{escape(embed["footer"]["text"])}</footer></div>
            <img src="data:image/png;base64,{base64.b64encode(png).decode()}">
          </div>
        </div></article></main></html>"""


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("there is no chromium on PATH")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1100, "height": 900}, device_scale_factor=1.5)
        for language, (name, *_) in _PICTURES.items():
            page.set_content(window(language))
            picture = Image.open(io.BytesIO(page.locator("main").screenshot())).convert("RGB")
            file = _ROOT / "docs" / name
            picture.quantize(256, Image.Quantize.FASTOCTREE).save(file, optimize=True)
            if (size := file.stat().st_size) > _MOST_BYTES:
                sys.exit(f"{file} has {size:,} bytes, which is over {_MOST_BYTES:,}")


if __name__ == "__main__":
    main()
