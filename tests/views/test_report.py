"""Drives the report in headless Chromium. Any console message, script error or outside request fails a test."""

import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.conftest import require
from tests.support import ROOT, SPECS

pytestmark = pytest.mark.long

CANADA = [SPECS / "canada.l", SPECS / "canada.g"]
JSON = [SPECS / "json.l", SPECS / "json.g"]
QUEENS = ROOT / "examples/canada/programs/queens.adb"


@pytest.fixture(scope="module")
def browser():
    require("chromium", "dot")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def report(browser, quick, tmp_path):
    page, problems = browser.new_page(offline=True), []
    page.set_default_timeout(20_000)
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("request", lambda request: request.url.startswith((tmp_path.as_uri(), "data:")) or problems.append(request))

    def open_(*arguments, status=0, files=None):
        result = quick("report", *arguments, files=files)
        assert result.returncode == status, result.stderr
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_
    page.close()
    assert not problems


def shown(page, selector):
    return [text.strip() for text in page.locator(selector).all_text_contents()]


@pytest.mark.parametrize("method", ["ll1", "slr", "lr1"])
def test_the_stepper_follows_the_trace(method, report, as_json):
    arguments = "expr_ll1.g", "-e", "nb*(nb+nb)", "--method", method
    page, trace = report(*arguments, "--cells", "numbers"), as_json("parse", *arguments, "--trace")
    for step in trace["steps"]:
        stack = shown(page, "#stack span")
        assert (stack if method == "ll1" else stack[-2::-1]) == step["stack"]
        assert shown(page, "#tape .current") == step["input"][:1]
        cell = {"expand": [f"{step['rule']}"], "match": [], "accept": [] if method == "ll1" else ["acc"]}
        cell |= {"shift": [f"s{step.get('to')}"], "reduce": [f"r{step['rule']}", f"{step.get('to')}"]}
        assert sorted(shown(page, "#cells td.current")) == sorted(cell[step["action"]])
        page.keyboard.press("ArrowRight")
    assert shown(page, "#action") == ["accept"]
    assert "".join(shown(page, "#growth .terminal")) == "nb*(nb+nb)" and not shown(page, "#growth .pending")


def test_keys_buttons_and_slider_move_alike(report):
    page = report("s.g", "-e", "aabb", files={"s.g": "S -> aSb | ε"})

    def step():
        number = int(page.inner_text("#counter").split()[0])
        assert page.input_value("#slider") == str(number - 1)
        return number, len(shown(page, "#growth g"))

    assert step() == (1, 1)
    page.click("#next")
    assert step() == (2, 4)
    page.click("#last")
    assert step() == (8, 8)
    page.keyboard.press("ArrowLeft")
    page.click("#back")
    assert step()[0] == 6
    page.keyboard.press("Home")
    page.fill("#slider", "3")
    page.keyboard.press("ArrowRight")
    assert step() == (5, 7)
    page.click("#tape > span:nth-child(2)")
    assert step()[0] == 3
    page.click("#play")
    page.wait_for_selector("#counter:has-text('5 /')")


@pytest.mark.parametrize(
    ("grammar", "method"), [("canada.g", "ll1"), ("canada_natural.g", "ll1"), ("canada.g", "lalr")]
)
def test_canada(grammar, method, report, tmp_path):
    page = report(CANADA[0], SPECS / grammar, QUEENS, "--method", method)
    assert (tmp_path / "report.html").stat().st_size < 2_000_000
    assert "\n".join(page.locator("#input .line").all_text_contents()) + "\n" == QUEENS.read_text()
    for step in range(0, int(page.get_attribute("#slider", "max")), 197):
        page.fill("#slider", str(step))
        assert 0 < len(shown(page, "#stack li")) <= 61 and len(shown(page, "#growth g")) < 160
    page.click("#last")
    assert shown(page, "#action") == ["accept"]
    targets = page.evaluate(
        "[...document.querySelectorAll('a')].map((a) => !!document.querySelector(a.getAttribute('href')))"
    )
    assert len(targets) > 100 and all(targets)


def test_the_tree_folds_and_lights_its_text(report):
    page = report(*JSON, "-e", '{"😀": [1,\n 2], "b": 3}')
    page.locator("#outline summary").nth(2).hover()
    assert "".join(shown(page, "#input .source .lit")) == "[1,2]"
    page.click("#fold")
    assert not page.locator("#outline .leaf", has_text="2").is_visible()
    page.click("#input .source span:text-is('2')")
    assert shown(page, "#outline .lit") == ["2 NUMBER"] and page.locator("#outline .lit").is_visible()


def test_a_member_tells_why_as_the_command_does(report, quick):
    page = report("expr_ll1.g")
    page.click("#members tr[data-symbol='4'] td:last-child button:text-is('+')")
    told = quick("analyze", "expr_ll1.g", "--why", "follow", "F", "+").stdout.split("─\n")[-1]
    assert " ".join(shown(page, ".why tbody td")).replace("—", "").split() == told.split()
    page.click("#members tr[data-symbol='1'] button:text-is('ε')")
    assert shown(page, ".why tbody td") == ["E' ⇒* ε", "", "3. E' → ε"]


@pytest.mark.parametrize(
    ("method", "example"), [("ll1", "• if true then echo else echo"), ("lalr", "echo • else echo")]
)
def test_a_conflict_is_lit_and_explained(method, example, report):
    page = report("dangling_else.g", "--method", method)
    page.click("#table .conflict a")
    assert example in page.inner_text(".explanation:target")


def test_errors_show_in_place(report):
    page = report(*JSON, "-e", "[1,\n2 3,\n4, 5, 6, ?]", status=1)
    assert shown(page, "#input mark") == ["3", "?"]
    assert shown(page, "#input .line[data-number='2'] + .message")[0].startswith("missing ','")
    page.click("#last")
    assert shown(page, "#action")[0].startswith("error") and shown(page, "#outline .faulty")
    page = report("bad.l", "bad.g", status=1, files={"bad.l": "%%\n[a-  ;\n", "bad.g": "s : 'a' oops ;\n"})
    assert page.locator("#files .message.error:visible").count() == 2 and "oops" in shown(page, "#files mark")


def test_a_failing_action_shows_in_place(report):
    page = report("s.l", "-e", "0", status=1, files={"s.l": "%%\n[0-9] { print(1 / int(yytext)) }\n"})
    assert shown(page, "#files mark") == ["1 / int(yytext)"]


@pytest.mark.parametrize(
    ("grammar", "good", "ending"),
    [("L -> ε | L I\nI -> i I | i I e I | a", "a i a e a", "accept"), ("S -> a S a | a", "a a a", "error")],
)
def test_a_conflict_does_not_condemn_a_good_input(grammar, good, ending, report):
    page = report("s.g", "-e", good, files={"s.g": grammar})
    page.click("#last")
    assert shown(page, "#outline .terminal") == good.split() and shown(page, "#action")[0].startswith(ending)
    assert "rejected" in report("s.g", "-e", good[:-1], status=1).inner_text(".outcome")


def test_the_variants_of_a_rule_have_their_own_labels(report):
    page = report("s.g", "--method", "lalr", files={"s.g": "s : 'a'? 'b' ;"})
    page.hover("#table td:text-is('r1b')")
    assert page.get_attribute("#table td:text-is('r1b')", "title") == "1b. s → b"


def test_a_scanner_alone(report):
    page = report(JSON[0], "-e", "[1, true]")
    page.hover("#tokens tr:has-text('NUMBER')")
    assert shown(page, "#input .source .lit") == ["1"]
    assert page.locator("#automata svg").count() == 3 and not page.locator("#stepper").count()


def test_a_word_walks_through_the_scanner(report):
    scanner = '%x Q\n%%\na return A\nabc return ABC\n"<" BEGIN(Q)\n<Q>b/b return B\n<Q>. { BEGIN(INITIAL); return C }\n'
    files = {"s.l": scanner + "b return B\n", "s.g": "s : (A | ABC | B | C)* ;"}
    page = report("s.l", "s.g", "-e", "ab<bb", files=files)
    page.click("#scan-next")
    for _ in range(2):
        state = shown(page, "#walker tbody th.lit")
        assert shown(page, "#walker td.current") == state and page.locator("#walker .here").count() == 2
        assert shown(page, f"#walker .here[data-tag='{state[0]}'] text")[0] == state[0]
        assert shown(page, "#scan-mark") == ["Last accepting position: after a, for rule 1. a"]
        page.keyboard.press("ArrowRight")
    assert shown(page, "#scan-action")[0].endswith("has no move on <") and shown(page, "#walker td.current") == [""]
    page.keyboard.press("ArrowRight")
    assert shown(page, "#scan-tape .kept") == ["a"] and shown(page, "#scan-tape .returned.head") == ["b"]
    page.click("#scan-tape span:nth-child(4)")
    assert shown(page, "#scan-action")[0].startswith("in start condition Q,")
    for _ in range(4):
        page.keyboard.press("ArrowRight")
    assert shown(page, "#scan-action") == ["give back the trailing context b"]
    page.keyboard.press("End")
    assert shown(page, "#lexemes li")[::-1] == ["aA", "bB", "<", "bB", "bC"]
    assert page.input_value("#slider") == "0"
    page.click("#next")
    page.keyboard.press("ArrowRight")
    assert page.input_value("#slider") == "2" and page.is_disabled("#scan-next")


def test_the_constructions_are_whole_or_rule_by_rule(report):
    page = report("s.l", files={"s.l": "%%\n(a|b)*abb return W\n"})
    assert re.findall(r"(\d+) states", " ".join(shown(page, "#constructions h3:visible"))) == ["11", "5", "4"]
    assert page.locator("#constructions svg:visible").count() == 3
    words = "".join(f"keyword{number} return K\n" for number in range(10))
    page = report("s.l", files={"s.l": f"%%\n<INITIAL>[<]i>+ return W\n{words}x{{60}} return X\n"})
    assert page.locator(".fold").count() == 12 and not shown(page, ".fold h3:visible")
    page.click(".fold > summary")
    assert page.locator(".fold svg:visible").count() == 1 and not page.locator("i").count()
    assert "--steps --rules 12" in shown(page, ".fold")[-1]


def test_a_long_input_is_cut(report, tmp_path):
    page = report(*JSON, "in.json", files={"in.json": "[" * 400 + "1," * 20_000 + "1" + "]" * 400})
    page.click("#unfold")
    page.click("#last")
    assert (tmp_path / "report.html").stat().st_size < 1_100_000 and "Only the start" in page.inner_text("#input")
    assert not re.match("accept|error", page.inner_text("#action"))


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_text_stays_text(method, report):
    words = ["</script>", "<!--", "<script>alert(1)</script>", "<b>", '"', "\\", "$", "|", "[bold]", "&amp;", "{{1}}"]
    words += ["{rule}", "__proto__", "\x1b[31m"]
    grammar = "s : w* ;\nw : " + " | ".join("'" + each.replace("\\", "\\\\") + "'" for each in words) + " ;"
    page = report("<i>&.g", "-e", " ".join(words), "--method", method, files={"<i>&.g": grammar})
    words[-1] = "\\x1b[31m"
    page.click("#unfold")
    assert shown(page, "#input .line") == [" ".join(words)] and shown(page, "#outline .terminal") == words
    assert set(words) <= set(shown(page, "#members button")) & set(shown(page, "#table thead th"))
    assert set(words) <= set(shown(page, "#grammar svg text"))
    assert page.title() == "<i>&.g" and page.locator("script").count() == 2 and not page.locator("i, main p b").count()


def test_french_dark_narrow_and_in_print(report):
    page = report(SPECS / "calc.l", SPECS / "calc.g", "-e", "1+2", "--lang", "fr")
    assert {"Pas à pas", "Ensembles"} <= set(shown(page, "nav a")) and page.get_attribute("html", "lang") == "fr"

    def is_light():
        return page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"

    assert is_light()
    page.emulate_media(color_scheme="dark")
    assert not is_light()
    page.click("#theme")
    assert is_light()
    page.click("#theme")
    page.set_viewport_size({"width": 340, "height": 600})
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    page.emulate_media(media="print")
    assert is_light() and not page.is_visible("nav") and page.pdf().startswith(b"%PDF")


def test_it_never_writes_over_a_source(quick, tmp_path):
    for output in ("in.html", "anbn.g", "nested.g"):
        assert quick("report", "anbn.g", "in.html", "-o", output, files={"in.html": "ab"}).returncode == 2
        assert "DOCTYPE" not in (tmp_path / output).read_text("utf-8")
