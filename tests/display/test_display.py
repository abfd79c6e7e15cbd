import shutil
import subprocess
import sys

import pytest

import sage_parlocoh as sp
from sage_parlocoh._sage import QQbar, latex

import catalogue
import oracle

QUARTIC = oracle.quartic()
R, s, t, x, y = oracle.tower("s,t", "x,y")


def test_tables_are_aligned():
    header, _, *rows = str(sp.standard_basis(QUARTIC)).splitlines()
    assert [row[header.index("multiplicity") :].split()[0] for row in rows] == [
        "9",
        "9",
        "+Infinity",
    ]


def test_long_tables_are_shortened():
    text = str(sp.local_cohomology([x**40 + t * y, y**30]))
    assert "(1189 more)" in text
    assert len(text) < 1500
    many = str(sp.standard_basis(catalogue.generators(catalogue.load()["curve-5-11-tau"])))
    assert "more rows" in many


def test_written_coefficients_read_back_as_the_basis():
    for segment in sp.standard_basis(oracle.random_family(4, 2)):
        if segment.is_isolated():
            items = segment._listing(latex=False, whole=True)
            ring = segment.basis()[0].parent()
            assert [ring(item) for item in items] == segment.basis()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    classes = sp.local_cohomology(QUARTIC)
    odd = sp.local_cohomology(["a_b_c^2 + α*x_1_/Γ", "x_1_^2 + ring*a_b_c"], parameters="α,Γ,ring")
    results = [
        classes, classes.standard_basis(), classes[0], classes.multiplicities(),
        classes.membership("x^3"), classes.hilbert_functions(), sp.to_cech(classes[0].basis()[-1]),
        odd, odd.multiplicities(), sp.Stratum([], [s]) | sp.Stratum([s, t]),
        sp.standard_basis([x], timeout=0), sp.parametric_solve([[s, 1], [1, t]], [1, 1]),
        sp.comprehensive_groebner_system([s * x - t]),
        sp.standard_basis([(x**2 - 2) / t, y], point=(QQbar(2).sqrt(), 0)),
    ]  # fmt: skip
    body = "\n".join(f"\\[{latex(result)}\\]\n{result._repr_latex_()}" for result in results)
    (tmp_path / "a.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}{body}\\end{{document}}"
    )
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"],
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout


def labelled(picture):
    return {label: part for part in picture if (label := part.options().get("legend_label"))}


def test_the_staircase_has_the_marks_of_the_papers_figure(tmp_path):
    pytest.importorskip("sage.plot.all")
    for function in (sp.local_cohomology, sp.standard_basis):
        marks = {
            k: set(zip(v.xdata, v.ydata, strict=True))
            for k, v in labelled(function(QUARTIC)[0].plot()).items()
        }
        assert marks["head of another class"] == {(1, 2), (0, 3), (0, 4)}
        assert marks["failed term"] == {(3, 0), (2, 1), (1, 3), (0, 5)}
        assert len(marks["monomial class"]) == 6
    sp.local_cohomology(["x^2 + y*z", "y^2", "z^2"])[0].plot().save(str(tmp_path / "cubes.png"))
    with pytest.raises(ValueError, match="two or three"):
        sp.local_cohomology(["x"])[0].plot()


def test_the_picture_of_the_strata(tmp_path):
    pytest.importorskip("sage.plot.all")
    line = labelled(sp.standard_basis(QUARTIC).multiplicities().plot())
    assert sorted(line["multiplicity +Infinity: (t + 2)*(t - 2) = 0"].xdata) == [-2, 2]
    picture = (
        sp.standard_basis([(s**2 + t**2) * x + x**2, (t - s**2 - 1) * y + y**3])
        .multiplicities()
        .plot()
    )
    picture.save(str(tmp_path / "plane.png"))
    _, isolated, parabola, hidden = labelled(picture).items()
    assert (isolated[1].xdata, isolated[1].ydata) == ([0], [0])
    assert all(abs(b - a**2 - 1) < 0.01 for a, b in parabola[1])
    assert "no real point" in hidden[0].replace("\n", " ")


def test_the_window_of_a_picture():
    pytest.importorskip("sage.plot.all")
    system = sp.standard_basis([((s - 20) ** 2 + t**2 - 1) * x + x**2, y])
    assert system.plot().xmax() > 21
    picture = system.plot((t, -1, 5), (s, -2, 2))
    assert (picture.xmax(), picture.ymax()) == (2, 5)


def test_without_plotting_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.plot.all", None)
    system = sp.standard_basis(QUARTIC)
    for result in (system, system[0]):
        with pytest.raises(ImportError, match=r"\[plot\]"):
            result.plot()
