"""The whole picture: the title above the map and the legend below it, so that neither hides anything."""

from io import BytesIO

from PIL import Image, ImageDraw

from bot.render.maps import colours
from bot.render.maps.frame import HEIGHT, WIDTH, Frame
from bot.render.maps.ground import draw_ground, shows_borders
from bot.render.maps.lettering import drawable, fitted, font
from bot.render.maps.overlay import Overlay
from bot.render.maps.scene import Key, Scene
from bot.render.maps.sprites import sprite
from bot.render.maps.words import Words

HEADER = 132
_FOOTER = 108
_MARGIN = 30
_KEY = 46
_MOST_BYTES = 290_000
_BUSY_MARKS = 500  # with more, trying every colour first is only time lost


def legible(scene: Scene) -> bool:
    """Whether the font can write all that the page says."""
    words = Words(scene.language)
    said = [
        scene.title,
        scene.subtitle,
        *(each.text for each in scene.legend),
        *(each.text for each in scene.labels),
    ]
    return drawable("".join([*said, words.say("DRILL"), _credit(words, borders=True)]))


def draw_page(scene: Scene) -> bytes:
    # Apart, so that the layers are freed before the encoder takes its own 15 MB.
    return _encode(_page(scene), busy=len(scene.marks) > _BUSY_MARKS)


def _page(scene: Scene) -> Image.Image:
    words, frame = Words(scene.language), Frame.around(scene.focus, scene.least_km)
    ground = draw_ground(scene, frame)
    if scene.drill:
        _stamp_drill(ground.image, words.say("DRILL"))
    Overlay(ground, frame).draw(scene)

    page = Image.new("RGB", (WIDTH, HEADER + HEIGHT + _FOOTER), colours.PANEL)
    page.paste(ground.image, (0, HEADER))
    _draw_header(page, scene, words)
    _draw_legend(page, scene.legend)
    _draw_credit(page, scene, frame, words)
    return page


def _stamp_drill(view: Image.Image, word: str) -> None:
    stamp = Image.new("L", (WIDTH // 2, HEIGHT // 2))
    text, face = fitted(word, stamp.width * 0.8, 190, 140)
    ImageDraw.Draw(stamp).text((stamp.width / 2, stamp.height / 2), text, 70, face, "mm", stroke_width=3)
    turned = stamp.rotate(20, Image.Resampling.BILINEAR).resize(view.size, Image.Resampling.BILINEAR)
    view.paste(colours.WHITE, mask=turned)


def _draw_header(page: Image.Image, scene: Scene, words: Words) -> None:
    pen = ImageDraw.Draw(page)
    pen.rectangle((0, 0, 13, HEADER - 1), scene.colour)
    left: float = _MARGIN + 4
    if scene.drill:
        word = words.say("DRILL")
        right = left + font(44).getlength(word) + 28
        pen.rectangle((left, 14, right, 74), colours.WHITE)
        pen.text((left + 14, 61), word, colours.BLACK, font(44), "ls", stroke_width=1)
        left = right + 18
    text, face = fitted(scene.title, WIDTH - _MARGIN - left, 52, 34)
    pen.text((left, 63), text, colours.WHITE, face, "ls", stroke_width=0.6)
    text, face = fitted(scene.subtitle, WIDTH - 2 * _MARGIN, 34, 26)
    pen.text((_MARGIN + 4, 113), text, colours.MUTED, face, "ls")


def _draw_legend(page: Image.Image, legend: tuple[Key, ...]) -> None:
    def widths(size: int) -> list[float]:
        return [
            (_KEY + 6 if key.symbol else 0) + (font(size).getlength(key.text) + 26 if key.text else 0)
            for key in legend
        ]

    size = next((size for size in range(32, 14, -2) if sum(widths(size)) <= WIDTH - 2 * _MARGIN), 14)
    pen, middle = ImageDraw.Draw(page), HEADER + HEIGHT + 36
    left: float = _MARGIN
    for key, width in zip(legend, widths(size), strict=True):
        indent = 0
        if key.symbol:
            picture = sprite(key.symbol, _KEY)
            page.paste(picture, (round(left) + 8 * bool(key.text), middle - _KEY // 2), picture)
            indent = _KEY + 16
        text, face = fitted(key.text, WIDTH, size, size)
        pen.text((left + indent, middle + size * 0.37), text, colours.WHITE, face, "ls")
        left += width


def _draw_credit(page: Image.Image, scene: Scene, frame: Frame, words: Words) -> None:
    credit = _credit(words, borders=shows_borders(frame) or bool(scene.regions))
    text, face = fitted(credit, WIDTH - 2 * _MARGIN, 24, 20)
    ImageDraw.Draw(page).text((_MARGIN, page.height - 14), text, colours.MUTED, face, "ls")


def _credit(words: Words, *, borders: bool) -> str:
    return words.line(
        words.say("Source: JMA, processed by yurebot; unofficial translation"),
        words.say("Shores: GSHHG"),
        words.say("Rough borders") if borders else "",
    )


def _encode(page: Image.Image, *, busy: bool) -> bytes:
    """With every colour if that is small enough, and else with ever fewer."""
    for count in (256, 64, 16) if busy else (None, 256, 64, 16):
        buffer = BytesIO()
        (page.quantize(count, Image.Quantize.FASTOCTREE) if count else page).save(buffer, "PNG")
        if buffer.tell() <= _MOST_BYTES:
            break
    return buffer.getvalue()
