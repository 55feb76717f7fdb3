"""`map` prints valid TOML, and `--write` adds it to the settings without harming them."""

import tomllib

import pytest

from freightplan.cli.check import check_workspace
from freightplan.cli.map import map_file
from freightplan.workspace.config import load_settings
from freightplan.workspace.errors import FreightplanError, UsageError
from support.workspaces import command

RATES = "Carrier,POL,POD,T/T (days),Currency,20GP\nHeron,Ningbo,Gdansk,40,USD,1410\n"


@pytest.fixture
def rates(space):
    return space.file("heron.csv", RATES)


def test_it_prints_toml_with_the_first_rows_and_changes_nothing(rates):
    done = command("map", rates.root, "heron.csv")
    assert done.returncode == 0
    assert tomllib.loads(done.stdout)["sources"]["tariffs"][0]["columns"]["origin"] == "POL"
    assert any("Ningbo" in line and "1410" in line and "960" in line for line in done.stdout.splitlines())
    assert [path.name for path in rates.root.iterdir()] == ["inputs"]


def test_an_unmended_proposal_stops_a_run_and_a_second_one_is_not_added(rates):
    map_file(rates.root, "heron.csv", write=True)
    written = rates.workspace.settings.read_bytes()
    map_file(rates.root, str(rates.workspace.inputs / "heron.csv"), write=True)
    assert rates.workspace.settings.read_bytes() == written
    with pytest.raises(FreightplanError, match='unpivot > 20GP > pallets_per_trip is still "FILL IN"'):
        rates.read()


@pytest.mark.parametrize(
    "mapping",
    [
        '[sources.tariffs]  # ours\nfile = "old.csv"\n[sources.tariffs.columns]\nrate = "P"\n[route]\nmax_days = 9',
        '[[sources.tariffs]]\nfile = "old.csv"  # ours\ncolumns = { rate = "P" }\n',
        '[sources.tariffs.columns]\nrate = "P"  # ours\n',
        '[sources]\ntariffs = { columns = { rate = "P" } }  # ours\norders = { file = "o.csv" }\n',
        'sources.tariffs.columns.rate = "P"  # ours\nsources.tariffs.blank = [\n"x",\n]\n',
        'sources = { tariffs = [{ columns = { rate = "P" } }], orders = { file = "o.csv" } }  # ours\n',
    ],
)
@pytest.mark.parametrize(("line_end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16")])
def test_write_keeps_the_settings_their_comments_and_their_line_ends(rates, mapping, line_end, encoding):
    start = f'# Señor\ncurrency = "EUR"\n{mapping}'.replace("\n", line_end)
    rates.workspace.settings.write_bytes(start.encode(encoding))
    before = load_settings(rates.workspace)

    map_file(rates.root, "inputs/heron.csv", write=True)

    after = load_settings(rates.workspace)
    old, new = after.sources["tariffs"]
    assert new.file == "heron.csv"
    assert after.model_copy(update={"sources": after.sources | {"tariffs": (old,)}}) == before
    text = rates.workspace.settings.read_bytes().decode(encoding)
    assert text.startswith(f'# Señor{line_end}currency = "EUR"')
    assert "# ours" in text
    assert text.count("\n") == text.count(line_end)


def test_files_that_cannot_be_mapped_get_a_clear_message(rates):
    (rates.root / "outside.csv").write_text(RATES)
    rates.file("empty.csv", "").file("scan.pdf", "x").file("broken.xlsx", "x")
    with pytest.raises(UsageError, match="Copy it into"):
        map_file(rates.root, str(rates.root / "outside.csv"), write=True)
    with pytest.raises(UsageError, match=r"Did you mean 'heron\.csv'"):
        map_file(rates.root, "herron.csv", write=True)
    for file, message in (("empty.csv", "no input table"), ("scan.pdf", "Save it as"), ("broken.xlsx", "workbook")):
        with pytest.raises(FreightplanError, match=message):
            map_file(rates.root, file, write=True)
    assert not rates.workspace.settings.exists()


def test_check_points_to_map_for_unused_files_and_for_headers_that_do_not_fit(rates, capsys):
    rates.file("orders.csv", "Nr,Wann,Was\n1,2,3\n").file("products.csv", "product\na\n")
    check_workspace(rates.root, with_data_docs=False)
    hints = [line for line in capsys.readouterr().out.splitlines() if "freightplan map" in line]
    assert [hint.split()[-1] for hint in hints] == ["heron.csv", "orders.csv"]
