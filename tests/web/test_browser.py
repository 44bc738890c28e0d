"""The page in headless Chromium."""

import shutil

import pytest

from tests import fixtures
from tests.needs import need

MARKUP = "<img src=x onerror=alert(1)><script>alert(2)</script><b>" + "w" * 80


@pytest.fixture
async def browser():
    playwright = pytest.importorskip("playwright.async_api", reason="playwright is not installed")
    names = ("chromium", "chromium-browser", "google-chrome")
    path = need(next(filter(None, map(shutil.which, names)), None), "there is no Chromium on PATH")
    async with playwright.async_playwright() as driver:
        browser = await driver.chromium.launch(executable_path=path)
        yield browser
        await browser.close()


async def test_the_page_fits_loads_its_map_and_shows_markup_as_text(browser, served):
    await served.start(channels=2, language="ja")
    await served.take(fixtures.detail(remark=MARKUP, title=MARKUP), b"<broken")
    served.health.pulse("feed").fail(MARKUP)
    page, faults, requests = await browser.new_page(), [], []
    page.on("console", lambda message: faults.append(message.text))  # a breach of the policy is logged here
    page.on("request", lambda request: requests.append(request.url))

    async def check(width):
        picture, card = page.locator(".map img"), page.locator(".card")
        await picture.scroll_into_view_if_needed()
        await picture.evaluate("image => image.decode()")
        assert await picture.evaluate("image => image.naturalWidth") >= 600
        assert await page.evaluate("document.documentElement.scrollWidth") <= width
        assert await page.evaluate(
            "[...document.querySelectorAll('.panel')].every(p => p.scrollWidth <= p.clientWidth)"
        )
        assert "<script>alert(2)</script>" in await card.inner_text()
        assert await page.locator("script, [onerror]").count() == 0
        left, right = await card.bounding_box(), await picture.bounding_box()
        assert (right["x"] > left["x"] + left["width"]) == (width > 1000)
        return await page.evaluate("getComputedStyle(document.body).backgroundColor")

    grounds = set()
    for width, scheme in ((1280, "light"), (360, "dark")):
        await page.set_viewport_size({"width": width, "height": 800})
        await page.emulate_media(color_scheme=scheme)
        await page.goto(served.url)
        grounds.add(await check(width))
        await page.locator(".foot a").click()
        await page.wait_for_url("**/event?*")
        await check(width)
    assert len(grounds) == 2

    await page.get_by_role("textbox").fill("C00001")
    await page.get_by_role("button").click()
    await page.wait_for_url("**channel=C00001*")
    assert await page.locator("caption").all_inner_texts() == ["slack:C00001"]
    assert faults == []
    assert all(url.startswith(served.url) for url in requests)
