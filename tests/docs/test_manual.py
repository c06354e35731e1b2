import contextlib
import io
import re
import shlex

import pytest

import vaxgui
from docs.tools import manual
from vaxgui.cli import main
from vaxgui.locations import DOCS

ROOT = DOCS.parent
PAGES = {page.name: page.read_text(encoding="utf-8") for page in DOCS.glob("*.md")}
# The example in exports.md needs a file that the reader has saved.
RUNNABLE = sorted(PAGES.keys() - {"exports.md"})


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [block for name in RUNNABLE for block in pattern.findall(PAGES[name])]


# The others need a file of the reader's own.
LINES = [line for block in blocks("sh") for line in block.splitlines() if line.startswith("vaxgui")]
COMMANDS = [line for line in LINES if "data/uk_" in line or not re.search(r"\.[a-z]{3}", line)]


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize("line", COMMANDS)
def test_commands_run(line, capsys):
    program, *words = shlex.split(line)
    # The same code paths, in seconds.
    shorter = {"backtest": ["--cutoffs", "1980:1981"], "uncertainty": ["--samples", "50"]}
    quick = ["--effort", "quick"] if any(word.endswith(".csv") for word in words) else []
    assert program == "vaxgui"
    assert main([*words, *quick, *shorter.get(words[0], [])]) == 0
    assert capsys.readouterr().out.count("\n") > 5


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.splitlines()[2][:30])
def test_python_examples_run(code):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, {})
    assert printed.getvalue().count("\n") >= code.count("print(")
    assert "nan" not in printed.getvalue()


def test_every_public_name_is_documented():
    names = set(vaxgui.__all__) - {"__version__"}
    assert not [name for name in names if f"`{name}`" not in PAGES["scripting.md"]]


def test_the_models_page_follows_the_declarations():
    assert PAGES["models.md"] == manual.current_page(), "Run python -m docs.tools.manual"


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert not [name for name in PAGES if f"docs/{name}" not in readme]
