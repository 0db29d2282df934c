"""What a file's columns mean is known, or it is asked."""

import io
import re
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from hirota import InputError
from hirota.study.samples.pulse import read_pulse

X = np.linspace(-6, 6, 25)
PHASE = 0.3 * X + 0.1 * X**2
U = np.exp(1j * PHASE - X**2 / 2)
COLUMNS = {"x": X, "u": U, "re": U.real, "im": U.imag, "a": abs(U), "i": abs(U) ** 2}
COLUMNS |= {"p": PHASE, "deg": np.degrees(PHASE), "pi": PHASE / np.pi, "n": np.arange(X.size)}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("meanings") / "pulse.dat"


def save(path, header, keys, mark=","):
    rows = zip(*(COLUMNS[key] for key in keys.split()), strict=True)
    path.write_text("\n".join([header, *(mark.join(map(str, row)) for row in rows)]), "utf-8")
    return path


@pytest.mark.parametrize(
    ("header", "keys", "mark"),
    [
        ("Time,Intensity,Phase\nps,W,rad", "x i p", ","),
        ("Time;Power;Phase\nps;W;°", "x i deg", ";"),
        ("# delay [fs] intensity (a.u.) phase [deg]", "x i deg", "\t"),
        ("% columns: t, |u|², arg(u)", "x i p", " "),
        ("# x Real part Imaginary part", "x re im", " "),
        ("t,amplitude,phi", "x a p", ","),
        ("t,A,φ", "x a p", ","),
        ("t,I,theta", "x i p", ","),
        ("x,abs(u),phase/pi", "x a pi", ","),
        ("PHASE_DEG,TIME_PS,POWER_W", "deg x i", ","),
        ("Zeit,Intensität,Phase", "x i p", ","),
        ("t,Im(u),Re(u)", "x im re", ","),
        ("x,u_i,u_r", "x im re", ","),
        ("x,ImPsi,RePsi", "x im re", ","),
        ("t,intensity,phase,re,im", "x i p re im", ","),
        (",t,u", "n x u", ","),
        ("index,x,u,v", "n x re im", ","),
        ('"t" "power" "phase"', "n x i p", " "),
        ("# Intensity and phase\nx re im", "x re im", " "),
        ("# real and imaginary", "x re im", " "),
        ("# Initial pulse amplitude", "x re im", " "),
        ("# Final pulse time", "x re im", " "),
        ("# A=1, omega=2, k=3", "x re im", ","),
        ("t,E (imag),E (real)", "x im re", ","),
        ("x,in-phase,quadrature", "x re im", ","),
        ("x,exp(-x^2)", "x u", ","),
        ('"time, ps","power, W","phase, deg"', "x i deg", ","),
        ("# Samples of exp(-x^2), chirped, v2", "x re im", ","),
        ("x,phi", "x u", ","),
        ("x,amplitude", "x u", ","),
        ("x,Re(phi),Im(phi)", "x re im", ","),
        ("theta [rad],re,im", "x re im", ","),
        ("x,I,Q", "x re im", ","),
        ("x,R,I", "x re im", ","),
        ("u,x", "u x", ","),
        ("0,1,2", "x re im", ","),
    ],
)
def test_a_header_is_understood(path, header, keys, mark):
    pulse = read_pulse(save(path, header, keys, mark))
    assert (pulse.x.tolist(), pulse.doubt) == (X.tolist(), None)
    assert abs(pulse.values - U).max() < 1e-14


@pytest.mark.parametrize(
    "name", ["|u|^2", "|φ|²", "abs(u)**2", "abs2(u)", "Power (W)", "I(t)", "Abs[u]^2"]
)
def test_an_intensity_alone_has_a_flat_phase(path, name):
    assert abs(read_pulse(save(path, f"t,{name}", "x i")).values - abs(U)).max() < 1e-15


@pytest.mark.parametrize(
    ("header", "keys", "roles"),
    [
        ("", "x i p re im", "x, intensity, phase, skip, skip"),
        ("", "n x re im", "skip, x, re, im"),
        ("x,u,phase", "x a p", None),
        ("x,u,phi", "x a p", None),
        ("x,im,foo", "x im re", None),
        ("t,intensity,chirp", "x i p", None),
        ("t,intensity,intensity,phase", "x i i p", None),
        ("Wavelength [nm],Intensity,Phase", "x i p", None),
        ("f [THz],re,im", "x re im", None),
        ("t,Power [dBm],phase", "x i p", None),
        ("t,sqrt(power),phase", "x a p", None),
        ("x,u^2", "x i", None),
        ("x,I", "x i", None),
        ("Input,power", "x i", None),
    ],
)
def test_a_doubt_is_asked_with_the_first_row_and_a_line_to_paste(path, header, keys, roles):
    with pytest.raises(InputError, match=r"first row was read as .*-6\.0 \| .*`columns:") as error:
        read_pulse(save(path, header, keys))
    if roles:
        assert f"`columns: [{roles}]`" in str(error.value)
        assert abs(read_pulse(path, roles.split(", ")).values - U).max() < 1e-14


def test_stated_columns_overrule_the_header_and_must_number_as_many(path):
    save(path, "x,re,im", "p x i")
    assert abs(read_pulse(path, ["phase", "x", "intensity"]).values - U).max() < 1e-14
    with pytest.raises(InputError, match="3 columns, and `columns:` names 2"):
        read_pulse(path, ["x", "value"])
    save(path, "", "x a deg")
    pulse = read_pulse(path, ["x", "amplitude", "phase"], phase_scale=-np.pi / 180)
    assert abs(pulse.values - U.conj()).max() < 1e-14


@pytest.mark.parametrize(
    ("header", "keys", "sign"),
    [
        ("", "x i p", "[x, intensity, phase]"),
        ("t,a,b", "x a deg", "[x, intensity, phase]"),
        ("", "n x a", "[skip, x, value]"),
        ("# The intensity of shot 3", "x i", "[x, intensity]"),
    ],
)
def test_unnamed_columns_keep_the_default_meaning_and_warn(path, header, keys, sign):
    pulse = read_pulse(save(path, header, keys))
    assert pulse.values.real.tolist() == COLUMNS[keys.split()[1]].tolist()
    assert f"`columns: {sign}`" in pulse.doubt
    assert read_pulse(path, ["x", "re", "im"][: len(keys.split())]).doubt is None


def test_a_spectrum_warns_and_chirped_pulses_do_not(path):
    np.savetxt(path, np.c_[1550 + X, abs(U)])
    assert "spectrum" in read_pulse(path).doubt
    for chirp in np.linspace(0, 1, 21):
        u = np.exp(1j * chirp * PHASE) / np.cosh(2 * X)
        np.savetxt(path, np.c_[X, u.real, u.imag])
        assert read_pulse(path).doubt is None


def test_an_intensity_may_be_negative_only_as_noise_is(path):
    path.write_text("t,power\n0,4\n1,-0.01")
    assert read_pulse(path).values.tolist() == [2, 0]
    path.write_text("t,power\n0,0\n1,-30")
    with pytest.raises(InputError, match="below zero"):
        read_pulse(path)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.0 + 2.0im", 1 + 2j),
        ("1.0f-3 - 2.0f0im", 0.001 - 2j),
        ("1.2*^-3", 0.0012),
        ("1 + 2*I", 1 + 2j),
        ("1.5*^2 - 2.*^-1*I", 150 - 0.2j),
        ("6.6-112", 6.6e-112),
        ("(6.6-112,1.0+100)", 6.6e-112 + 1e100j),
        ("6.6-112i", 6.6 - 112j),
    ],
)
@pytest.mark.parametrize("mark", [",", "\t", "  "])
def test_the_spellings_of_other_languages(path, cell, value, mark):
    path.write_text(f"0{mark}{cell}\n1{mark}{cell}\n")
    assert read_pulse(path).values.tolist() == [value, value]


def test_matlab_files(path):
    for variables in (
        {"data": np.c_[X, U.real, U.imag], "power": 3, "note": "text"},
        {"E": U, "t": X[:, None]},
        {"phase": PHASE, "intensity": abs(U) ** 2, "time": X},
    ):
        savemat(path, variables, appendmat=False, do_compression=True)
        assert abs(read_pulse(path).values - U).max() < 1e-14
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="damaged"):
        read_pulse(path)
    savemat(path, {"u": np.zeros((9 * 10**6, 1), "int8")}, appendmat=False, do_compression=True)
    with pytest.raises(InputError, match="limit of 64 MB"):
        read_pulse(path)


def workbook():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as file:
        file.writestr("xl/workbook.xml", "")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (workbook(), "spreadsheet.*CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "spreadsheet.*CSV"),
        (b"\x89HDF\r\n\x1a\n", "HDF5.*savetxt"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
        (np.ones(9).tobytes()[6:], "binary.*CSV"),
    ],
    ids=["xlsx", "xls", "hdf5", "mat", "raw"],
)
def test_a_format_that_cannot_be_read_is_named(path, data, advice):
    path.write_bytes(data)
    with pytest.raises(InputError, match=advice):
        read_pulse(path)


NAMES = {
    "x": ["x", "t", "Time (ps)", "delay [fs]"],
    "re": ["re", "Real", "Re(E)"],
    "im": ["im", "imag", "Im(E)"],
    "a": ["amplitude", "|E|", "abs(u)"],
    "i": ["intensity", "Power [W]", "|u|^2"],
    "p": ["phase", "Phase (rad)", "phi"],
    "deg": ["phase [deg]", "angle (degrees)"],
}


@settings(max_examples=150)
@given(st.randoms(use_true_random=True))
def test_a_random_pulse_in_a_random_form_is_read_rightly(path, random):
    pick = random.choice
    phase = random.uniform(-2, 2) * X + random.uniform(-1, 1) * X**2
    u = random.uniform(0.1, 30) * np.exp(1j * phase) / np.cosh(X - random.uniform(-1, 1))
    data = {"x": X, "re": u.real, "im": u.imag, "a": abs(u), "i": abs(u) ** 2}
    data |= {"p": pick([phase, np.angle(u)]), "deg": np.degrees(phase)}
    keys = random.sample(["x", *pick([("re", "im"), (pick("ai"), pick(["p", "deg"]))])], 3)
    case, mark = pick([str, str.upper, str.lower]), pick([",", ", ", ";", "\t", " ", "   "])
    table = [[case(pick(NAMES[key])), *(f"{v:.12e}" for v in data[key])] for key in keys]
    if mark.strip() and random.random() < 0.2:
        lines = [mark.join(row) for row in table]
    else:
        table[:0] = pick([[], [["index", *map(str, range(X.size))]]])
        lines = [mark.join(row) for row in zip(*table, strict=True)]
        lines[0] = pick(["", "# ", "%"]) + lines[0]
    if mark in ";\t" and random.random() < 0.5:
        lines = [re.sub(r"(?<=\d)\.", ",", line) for line in lines]
    lines.insert(random.randrange(len(lines)), "")
    text = pick(["\n", "\r\n"]).join([pick(["", "Shot 12", "# Retrieved field"]), *lines])
    path.write_bytes(text.encode(pick(["utf-8", "utf-8-sig", "utf-16"])))
    pulse = read_pulse(path)
    assert (pulse.x.tolist(), pulse.doubt) == (X.tolist(), None)
    assert abs(pulse.values - u).max() < 1e-9


def test_long_unnamed_rows(path):
    x = np.linspace(0, 1, 2000)
    np.savetxt(path, [x, np.cos(x), -np.sin(x)])
    assert abs(read_pulse(path).values - np.exp(-1j * x)).max() < 1e-15
