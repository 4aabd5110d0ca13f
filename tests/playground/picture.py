"""Makes docs/playground.png again, and measures the site: python -m tests.playground.picture"""

import shutil
import time
import zlib
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.playground.driving import Visitor, serving
from tests.support import ROOT
from toolkit.playground.folder import write_site
from toolkit.playground.site import gather_site
from toolkit.playground.vendored import fetch_packages

SCANNER = """\
%%
[0-9]+    { yylval = int(yytext); return NUM }
[+*()]    return yytext
[ \\n]+    ;"""
GRAMMAR = """\
%token NUM
%left '+'
%left '*'
%%
line : expr            { print($1) } ;
expr : expr '+' expr   { $$ = $1 + $3 }
     | expr '*' expr   { $$ = $1 * $3 }
     | '(' expr ')'    { $$ = $2 }
     | NUM
     ;"""


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measure(user, url):
    print(f"first visit: {seconds(lambda: user.visit(url)):.1f} s")
    print(f"later visit: {median(seconds(user.reload) for _ in range(3)):.1f} s")
    user.choose("menu", "canada/hello")
    user.page.focus("#grammar .cm-content")

    def edit():
        user.page.keyboard.type(" ")
        user.page.locator("#messages[aria-busy=false]").wait_for()

    times = []
    for _ in range(5):
        times.append(seconds(edit))
        user.wait()
    print(f"from a key in canAda's grammar to its messages: {median(times):.2f} s")


def photograph(user):
    user.click("#new")
    user.write(scanner=SCANNER, grammar=GRAMMAR, input="1 + 2 * (3 + 4)")
    user.choose("method", "lalr")
    user.click("#tab-stepper")
    user.view.locator("#slider").fill("15")
    user.view.locator("#slider").blur()
    user.page.screenshot(path=ROOT / "docs/playground.png")


if __name__ == "__main__":
    site = gather_site(fetch_packages())
    sizes = [(len(data), len(zlib.compress(data))) for data in site.files.values()]
    print("size: {:.1f} MB, or {:.1f} MB compressed".format(*(sum(each) / 1e6 for each in zip(*sizes, strict=True))))
    with TemporaryDirectory() as folder, serving(folder) as server, sync_playwright() as playwright:
        write_site(site, Path(folder))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        visitor = Visitor(browser.new_page(viewport={"width": 1360, "height": 720}, locale="en-GB"))
        measure(visitor, server.url)
        photograph(visitor)
