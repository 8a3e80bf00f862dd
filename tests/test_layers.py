import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
LAYERS = [
    {"engine.common", "engine.errors", "engine.times"},
    {"engine.search", "engine.fuzzy"},
    {"engine.exams", "engine.courses"},
    {"engine.files"},
    {"engine.workspace", "engine.api"},
    {"engine.cli"},
]
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def files_of(part):
    path = ROOT / part.replace(".", "/")
    return path.rglob("*.py") if path.is_dir() else ROOT.glob(f"{part.replace('.', '/')}.py")


@pytest.mark.parametrize("part", sorted(RANK))
def test_imports_run_one_way(part):
    for file in files_of(part):
        for name in imports(file):
            used = ".".join(name.split(".")[:2])
            if name.split(".")[0] == "engine" and used != part:
                assert RANK[used] < RANK[part], f"{file} imports {name}"
            assert name.split(".")[0] not in ("pages", "sample_data", "benchmarks", "plotly")
            assert not name.startswith("streamlit") or file.name == "dashboard.py"


def test_no_script_lies_directly_in_pages():
    """Streamlit's old navigation would run it on a deep link into a fresh server."""
    assert not list((ROOT / "pages").glob("*.py"))


def test_the_evaluator_uses_no_kernel():
    exams = ROOT / "engine" / "exams"
    for file in [exams / "evaluation.py", *(exams / "objectives").glob("*.py")]:
        assert not [name for name in imports(file) if "solvers" in name or "compiled" in name]
