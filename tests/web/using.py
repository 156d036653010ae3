"""What a user does on the app's pages."""

from pathlib import Path

from playwright.sync_api import expect

expect.set_options(timeout=30_000)


def field(page, name):
    return page.locator(f'[name="{name}"]')


def fill(page, texts):
    for name, text in texts.items():
        field(page, name).fill(text)


def press(page, title):
    """A button or a link that leads to another page."""
    control = page.get_by_role("button", name=title, exact=True)
    with page.expect_navigation():
        control.or_(page.get_by_role("link", name=title, exact=True)).first.click()


def act(page, action):
    """A button of the editor, which replaces its fields."""
    old = field(page, "part_number").element_handle()
    page.click(f'[data-action="{action}"]')
    old.wait_for_element_state("hidden")


def downloaded(page, title):
    with page.expect_download() as download:
        page.get_by_role("link", name=title).first.click()
    return Path(download.value.path()).read_bytes()


def figure(page, key):
    return page.locator(f'[data-quantity="{key}"] b').first


def stored(cli, part_number):
    return cli.json("show", part_number)
