"""A workspace that uses the names of later tables and columns for something else is read as the first release did."""

from reading.workbooks import workbook

LANE = ["carrier", "origin", "destination", "rate"]


def test_files_named_zones_or_surcharges_need_the_columns_and_yield_to_other_tables(space):
    space.file("zones.csv", "zone,manager\n" + "North,Sales\n" * 9)
    space.file("zones.json", "{not json")
    space.file("zones-old.xls", b"\xd0\xcf")
    space.file("surcharges.csv", "carrier,origin,destination,rate\nC,X,Y,9\n")
    space.file("surcharges.xlsx", workbook({"Notes": [["carrier", "rate"], ["C", 9]]}))
    space.file("zones/tariffs.csv", "carrier,origin,destination,rate,zone,country\nC,X,Y,3,A,US\n")
    sheets = {
        "Zones east": [[*LANE, "zone", "country"], ["C", "X", "Y", 2, "B", "US"]],
        "Zones": [["zone", "postcode"], ["Near", (501, "00000")]],
    }
    space.file("tariffs.xlsx", workbook(sheets))
    space.file("other.xlsx", workbook({"Surcharges": [["fuel is extra"]]}))

    inputs = space.read()

    assert inputs.findings.errors == []
    assert inputs.tables["tariffs"]["rate"].to_list() == [2, 3]
    assert inputs.tables["zones"].select("zone", "postcode").rows() == [("Near", "00501")]
    unused = {note.split(" feeds no table")[0] for note in inputs.findings.notes if "feeds no table" in note}
    assert unused == {
        *("zones.csv", "zones.json", "zones-old.xls"),
        *("surcharges.csv", "surcharges.xlsx[Notes]", "other.xlsx[Surcharges]"),
    }
    assert any("lacks these columns of surcharges: charge." in note for note in inputs.findings.notes)


def test_surcharges_that_are_mapped_or_have_the_columns_are_never_passed_over(space):
    space.file("surcharges.csv", b"carrier,charge,rate\nC,fuel\x00\x81,1\n")
    space.file("zones.csv", "zone,manager\nNorth,Sales\n")
    space.settings('[sources.zones]\ndelimiter = ","')
    assert {error.split(",")[0].split(":")[0] for error in space.read().findings.errors} == {
        "surcharges.csv",
        "zones.csv",
    }


def test_a_later_column_stays_unread_in_a_file_where_it_holds_no_readable_value(space):
    header = "carrier,origin,destination,rate,charge,per,included"
    space.file("tariffs-a.csv", f"{header}\nC,X,Y,1,$120.50,kg,fuel\nC,X,Y,2,prepaid,pallet,\n,,,,Air rates,,\n")
    space.file("tariffs-b.csv", f"{header}\nC,X,Y,3,fuel,100,\nC,X,Y,4,,kg,\n")
    space.file("tariffs-c.csv", "carrier,origin,destination,rate,per,per\nC,X,Y,5,1,2\n")
    space.file("mapped.csv", f"{header}\nC,X,Y,6,,kg,\n")
    space.settings('[sources.tariffs]\nfile = "mapped.csv"\ncolumns = { per = "per" }')

    inputs = space.read()

    sound = inputs.tables["tariffs"].filter(inputs.tables["tariffs"]["rejection"].is_null())
    assert sound.select("rate", "charge", "per").rows() == [
        (1, "freight", None),
        (2, "freight", None),
        (3, "fuel", 100),
        (5, "freight", None),
    ]
    assert inputs.rejected.select("file", "column_name").rows() == [("mapped.csv", "per"), ("tariffs-b.csv", "per")]
    for column in ("charge", "per", "included"):
        assert f"tariffs-a.csv: the column '{column}' is not read" in "\n".join(inputs.findings.notes)


def test_with_no_zones_a_doubtful_postcode_costs_no_location(space):
    space.tables(locations="location,country,postcode\nX,US,10001\nX,US,10002\nY,MX,#N/A\nZ,US,00501")
    assert space.clean("locations", "location", "postcode") == [("X", None), ("Y", None), ("Z", "00501")]
