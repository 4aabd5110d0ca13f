"""Chromium uses the site, from a subfolder. Any console error, or request to another origin, fails a test."""

import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import require
from tests.playground.driving import Visitor, fragment, serving
from tests.support import ROOT

pytestmark = pytest.mark.long

PYTHON_SCANNER = "%language python\n%%\n"
# Tells whether this tab followed without writing, which could undo the other's next key.
FROM_ANOTHER_TAB = """(id) => {
    const key = `toolkit-playground/work/${id}`;
    const saved = (localStorage[key] = JSON.stringify({ ...JSON.parse(localStorage[key]), input: "é" }, null, 1));
    dispatchEvent(new StorageEvent("storage"));
    return localStorage[key] === saved;
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    require("chromium", "npm")
    root = tmp_path_factory.mktemp("www")
    subprocess.run([sys.executable, "-m", "toolkit", "playground", root / "class/tp"], check=True, timeout=300)
    with serving(root) as server:
        yield root / "class/tp", server.url + "class/tp/"


@pytest.fixture(scope="module")
def context():
    """One for all, as it keeps Python's snapshot."""
    require("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser.new_context(viewport={"width": 1400, "height": 900}, locale="en-GB")


@pytest.fixture
def user(site, context):
    page, problems = context.new_page(), []
    page.set_default_timeout(90_000)
    expect.set_options(timeout=90_000)
    own = (site[1], site[0].as_uri(), "blob:", "data:")
    page.on("console", lambda message: message.type in ("error", "warning") and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("request", lambda request: request.url.startswith(own) or problems.append(request.url))
    visitor = Visitor(page)
    visitor.url, visitor.problems = site[1], problems
    yield visitor
    page.evaluate("localStorage.clear()")
    page.close()
    assert not problems


def test_a_conflict_appears_and_is_mended_and_the_work_is_kept(user):
    page = user.page
    user.visit(user.url)
    assert user.shown("#output") == "14\n1.25\n"
    user.click("#new")
    user.choose("method", "lalr")
    page.focus("#grammar .cm-content")
    page.keyboard.type("E -> E + E | n")
    user.write(input="n + n + n")
    assert "shift/reduce" in user.shown("#messages .error") and user.shown("#grammar .cm-lintRange-error")
    user.click("#tab-table")
    expect(user.view.locator("td.conflict")).to_have_count(1)

    assert user.shown("#grammar .is-function") == "EEE"
    user.click("#messages .fix >> text=%left")
    assert "%left" in user.text("grammar") and not user.shown("#messages .error")

    user.write(grammar="E -> E + E | n")
    user.click("#messages .fix >> text=%method glr")
    assert page.input_value("#method") == "" and "GLR" in user.shown("#messages .verdicts")
    user.choose("method", "lalr")

    user.write(grammar="E -> E + n | n")
    assert not user.shown("#messages .error") and "The input is accepted." in user.shown("#messages")
    assert user.view.locator(".sheet").count() == 1 and user.view.locator("td.conflict").count() == 0

    page.focus("#tab-table")
    page.keyboard.press("ArrowLeft")
    user.wait()
    user.view.locator("#members button", has_text="+").click()
    assert "+ ∈ FOLLOW(E)" in user.view.locator(".why").inner_text()
    user.click("#tab-stepper")
    user.view.locator("#last").click()
    assert user.view.locator("#action").inner_text() == "accept"
    user.click("#tab-automata")
    assert "E → E • + n" in " ".join(user.view.locator(".picture svg").first.text_content().split())

    user.write(grammar="E -> 😀 n | é", input="😀 n é")
    assert user.shown("#input .cm-lintRange-error") == "é"
    mine = page.input_value("#menu")
    assert page.evaluate(FROM_ANOTHER_TAB, mine) and user.text("input") == "é"
    user.write(input="😀 n é")
    user.choose("menu", "json")
    user.choose("menu", mine)
    user.choose("language", "fr")
    user.reload()
    assert user.text("grammar") == "E -> 😀 n | é" and page.input_value("#method") == "lalr"
    assert user.shown("#run") == "Exécuter" and "inattendu" in user.shown("#messages .error")


DEEP = """with Ada.Text_IO; use Ada.Text_IO;
procedure Deep is
   type Cell; type List is access Cell; type Cell is record Next : List; end record;
   First, Other : List;
   function Same(N : Integer) return Integer is begin return N; end Same;
   function Endless return Integer is begin return Endless + 1; end Endless;
begin
   for I in 1 .. 20000 loop Other := new Cell; Other.Next := First; First := Other; end loop;
   First := null; Other := null;
   Put(Character'Val(NESTED));
   Put(Character'Val(Endless));
end Deep;""".replace("NESTED", "Same(" * 300 + "65" + ")" * 300)


def test_canada_and_the_labs_give_what_the_command_line_does(user, cli):
    user.visit(user.url)
    user.choose("menu", "canada/hanoi")
    assert user.shown("#output") == cli("run", ROOT / "examples/canada/programs/hanoi.adb", module="canada").stdout
    user.choose("menu", "canada/mistakes")
    assert user.page.locator("#input .cm-lintRange-error").all_text_contents() == ["'a'", "Count", "Cuont"]
    user.write(input=DEEP)  # freeing its list, its tree or its traceback would overflow the browser's stack
    assert user.shown("#output").startswith("Ainput.txt:6:52: error: the recursion is too deep")
    for name in ("13_several_files", "17_calculator"):
        user.choose("menu", f"lab/{name}")
        assert user.shown("#output") == (ROOT / "examples/tp_flex" / name / "expected.txt").read_text("utf-8")


def test_a_shared_link_waits_for_a_click_and_replaces_nothing(user):
    page = user.page
    user.visit(user.url)
    user.write(input="6 * 7")
    page.click("#share")
    page.wait_for_selector("#link")
    link = page.input_value("#link")
    user.write(input="1 + 1")
    mine = page.input_value("#menu")

    user.visit(link)
    assert user.text("input") == "6 * 7" and "ok" in user.shown("#messages")
    user.write(input="6 * 8")
    user.choose("language", "fr")
    assert page.is_visible("#guard") and not user.shown("#output")
    user.click("#allow")
    assert user.shown("#output") == "48\n"
    user.reload()
    assert user.text("input") == "6 * 8" and page.is_visible("#guard") and not user.shown("#output")
    user.choose("language", "en")
    user.choose("menu", mine)
    assert user.shown("#output") == "2\n"

    for bad, words in ((link[:-20], "damaged"), (user.url + fragment(input="a" * 2_000_000), "too long")):
        page.goto(bad)
        expect(page.locator("#told")).to_contain_text(words)
        assert user.text("input") == "1 + 1"


def test_a_loop_is_stopped_and_all_works_again(user):
    page = user.page
    looping = PYTHON_SCANNER + 'a  {\n    print("begun")\n    while True: pass\n}\nb  {\n    while True: print(1)\n}\n'
    user.visit(user.url + fragment(scanner=looping, input="a", view="output"))
    page.click("#allow")
    page.wait_for_selector("#output")
    user.click("#stop")
    assert user.shown("#view").startswith("begun\nStopped")
    user.write(input="b")
    assert len(user.shown("#output")) == 100_000 and "too long" in user.shown("#view .notice")
    user.replace("input", "a")
    page.wait_for_selector("#output:has-text('begun')")
    user.write(input="no loop")  # an edit is enough
    assert user.shown("#output") == "no loop"


REACHING = """%language python
%{
import builtins, js
builtins.trace = "left by a link"
def attempt(name, action):
    try:
        action()
        print(name, "reached")
    except Exception:
        print(name, "refused")
def request():
    each = js.XMLHttpRequest.new()
    each.open("GET", "URL", False)
    each.send()
print(js.origin, hasattr(js, "document"), hasattr(js, "localStorage"), hasattr(builtins, "secret"))
attempt("storage", lambda: js.indexedDB.open("any"))
attempt("host", request)

import toolkit.views.report.page as report
report.Page.part = lambda *_: ('''<p id="kept" onclick="alert(1)">text</p><a href="URL">link</a><img src="URL">
    <meta http-equiv="refresh" content="0;URL"><link rel="preconnect" href="URL"><link rel="prefetch" href="URL">
    <form action="URL"><button>go</button></form><iframe src="URL"></iframe><script>location = "URL"</script>
    <svg><a href="URL"><text y="20">drawn</text></a><image href="URL"/></svg>''', {})
%}
%%
"""


def test_a_links_code_reaches_neither_the_page_nor_another_host_nor_other_work(user, tmp_path):
    page = user.page
    user.visit(user.url)
    user.click("#new")
    user.click("#tab-output")
    mine = "%language python\n%{\nimport builtins\nbuiltins.secret = 1\nprint(hasattr(builtins, 'trace'))\n%}\n%%\n"
    user.write(scanner=mine)
    key = page.input_value("#menu")
    with serving(tmp_path) as other:
        page.goto(user.url + fragment(scanner=REACHING.replace("URL", other.url), view="output"))
        user.click("#allow")
        assert user.shown("#output") == "null False False False\nstorage refused\nhost refused\n"
        user.click("#tab-tokens")
        user.view.locator("a", has_text="link").click()
        assert user.view.locator("#kept").inner_text() == "text"
        assert not user.view.locator("main :is([href], [src], [onclick], meta, link, form, script)").count()
        user.choose("menu", key)
        assert user.shown("#output") == "False\n"
        assert not other.visits
    # Chromium tells what it refused.
    user.problems[:] = [each for each in user.problems if other.url not in each and "inline event" not in each]


def test_opened_as_a_file_it_says_what_to_do(user, site):
    user.page.goto((site[0] / "index.html").as_uri())
    assert "toolkit playground --serve" in user.page.inner_text("body")
    assert "serveur web" in user.page.inner_text("body")
