"""The warnings on tariffs that are well formed, but probably not read as their carrier means them."""

from datetime import date

from freightplan.expectations.built_in.rate_sheets.lapses import validate_lapses
from support.workspaces import command, one_lane


def warnings_of(space):
    inputs = space.read()
    assert inputs.findings.errors == []
    return [warning for validation in inputs.validations for warning in validation.warnings]


def places_of(warnings):
    return [warning.split(": ")[0].removeprefix("tariffs.csv, ") for warning in warnings]


def test_rivals_that_only_an_unread_column_tells_apart_name_it_and_its_mapping(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,rate,valid_from,min_kg,Ref,Rubrik
            A,X,Y,1000,,,1,freight
            A,X,Y,150,,0,2,handling
            Superseded,X,Y,900,2026-01-01,,3,freight
            Superseded,X,Y,950,2026-02-01,,4,freight
            Banded,X,Y,900,,,5,freight
            Banded,X,Y,800,,100,6,handling
            Repeated,X,Y,900,,,7,freight
            Repeated,X,Y,900,,,8,freight
            Two offers,X,Y,900,,,9,freight
            Two offers,X,Y,910,,,9,freight
        """
    )
    [warning] = warnings_of(space)
    assert warning.startswith(
        "tariffs.csv, line 2, line 3: freight rows differ only in price and in the column 'Rubrik'"
    )
    assert 'charge = "Rubrik" under [sources.tariffs.columns]' in warning
    assert warnings_of(space.settings('[sources.tariffs.columns]\ncharge = "Rubrik"')) == []


def test_equipment_without_trips_and_free_freight(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,basis,rate,minimum_charge,equipment,pallets_per_trip,charge,valid_from,valid_to
            A,X,Y,,1800,,20GP,10,,,
            A,X,Y,,3000,,40HC,21,,2026-01-01,
            By trip,X,Y,trip,1800,,20GP,10,,,
            By trip,X,Y,trip,3000,,40HC,10,,,
            In turn,X,Y,,1800,,20GP,,,,2025-12-31
            In turn,X,Y,,3000,,40HC,,,2026-01-01,
            Free,X,Y,,0,,,,,,
            Flat,X,Y,,0,500,,,,,
            Flat,X,Y,,0,,,,waived,,
        """
    )
    equipment, free = warnings_of(space)
    assert equipment.startswith("tariffs.csv, line 2, line 3: freight rows differ only in equipment")
    assert free.startswith("tariffs.csv, line 8: the freight's price is zero")


def test_names_that_match_nothing_and_lists_of_places(space):
    space.tables(
        orders="""
            order_id,order_date,product,quantity,origin,destination
            1,2026-01-05,resin,1,Plant,Laredo
            2,2026-01-05,resin,1,Plant,"Austin, TX"
            3,2026-01-05,resin,1,Plant,Dallas/Fort Worth
        """,
        products="product,commodity\nresin,chemicals",
        zones="""
            zone,carrier,location,country,postcode
            Near,,Laredo,,
            Far,,,CAN,
            Theirs,B,Laredo,,
            Chart,,,,100
        """,
        tariffs="""
            carrier,origin,destination,rate,commodity
            A,Plant,Hub,10,chemicals
            A,Hub,"Austin, TX",10,
            A,Plant,Dallas/Fort Worth,10,
            A,Plant,Near,10,
            A,Plant,Chart,10,
            A,Shanghai/Ningbo,Laredo,10,
            A,"Plant, Hub",Laredo,10,
            A,Plant,Lardeo,10,
            A,Plant,Far,10,
            A,Plant,Theirs,10,
            A,Plant,Laredo,10,chemical
        """,
    )
    warnings = warnings_of(space)
    assert places_of(warnings) == [f"line {line}" for line in range(7, 13)]
    causes = ["a list", "a list", "mean 'Laredo'", "holds none", "other carriers", "mean 'chemicals'"]
    assert [cause in warning for cause, warning in zip(causes, warnings, strict=True)] == [True] * 6


def test_surcharges_that_are_never_paid_or_lack_their_freights_divisor(space):
    space.tables(
        locations="location,country\nX,MX\nY,US\nZ,CA\nW,MX",
        zones="zone,country\nStates,US\nNorth,CA",
        tariffs="""
            carrier,origin,destination,basis,rate,charge,equipment,pallets_per_trip,kg_per_cbm,service,commodity
            Ocean,X,Y,trip,1800,,20GP,10,,,
            Air,X,North,kg,5,,,,167,,
            Air,X,Y,kg,5,,,,,,
            Ocean,,States,trip,100,THC,20GP,,,,
            Air,,Z,kg,1,fuel,,,167,,
            Air,,Y,kg,1,security,,,,,
            Ocaen,,,,50,documents,,,,,
            Ocean,Y,X,,50,documents,,,,,
            Ocean,,North,,50,documents,,,,,
            Ocean,,,trip,100,BAF,45HC,,,,
            Ocean,,,,100,rush,,,,Express,
            Air,,,trip,100,toll,,,,,
            Air,,Z,kg,1,security,,,,,
        """,
    )
    warnings = warnings_of(space)
    assert places_of(warnings) == [f"line {line}" for line in range(8, 15)]
    causes = ["mean 'Ocean'", "from Y to X", "to North", "equipment", "service", "basis", "kg_per_cbm to 167."]
    assert [cause in warning for cause, warning in zip(causes, warnings, strict=True)] == [True] * 7


def test_a_surcharge_has_lapsed_only_on_the_days_that_nothing_succeeds_it(space):
    space.tables(
        tariffs="""
            carrier,origin,destination,charge,rate,equipment,valid_from,valid_to
            A,X,Y,,100,,,
            A,,,gap,10,,2026-01-01,2026-01-31
            A,,,gap,10,,2026-03-01,
            A,,,renewed,10,,,2026-01-31
            A,,,renewed,10,,2026-02-01,
            A,X,,THC,10,,,2026-03-31
            A,,Y,THC,10,,2026-04-01,
            A,,,split,10,,,2026-01-31
            A,X,Y,split,10,20GP,2026-02-01,
            A,,,BAF,10,20GP,,2026-04-30
            A,,,BAF,10,40HC,,2026-04-30
            A,,,BAF,10,40HC,2026-05-01,
            A,,,peak,10,,,
            A,,,peak,20,,2026-01-01,2026-01-31
            Gone,X,Y,,100,,,2026-01-31
            Gone,,,fuel,10,,,2026-01-31
        """
    )
    lapses = space.read().surcharge_lapses()

    def lapsed(first, last=None):
        [validation] = validate_lapses(lapses, first, last or first)
        return places_of(validation.warnings)

    assert lapsed(date(2026, 1, 31)) == lapsed(date(2026, 3, 1)) == []
    assert lapsed(date(2026, 2, 1)) == lapsed(date(2026, 2, 28)) == ["line 3"]
    assert lapsed(date(2026, 1, 1), date(2026, 3, 31)) == ["line 3"]
    assert lapsed(date(2026, 5, 1)) == ["line 7", "line 11"]


def test_the_rate_book_is_quiet_but_for_the_security_that_lacks_a_divisor(space):
    [warning] = warnings_of(space.example("rate-book"))
    assert warning.startswith("surcharges.csv, line 12: the surcharge 'security' has no divisor")


def test_many_faulty_rows_give_a_few_lines_and_are_all_counted(space):
    rows = [f"C{number},X,Y,0," for number in range(300)] + [f"D{number},,,5,fuel" for number in range(300)]
    inputs = space.tables(tariffs="\n".join(["carrier,origin,destination,rate,charge", *rows])).read()
    free, unpaid = (validation for validation in inputs.validations if not validation.success)
    assert (len(free.unexpected_rows), len(unpaid.unexpected_rows)) == (300, 300)
    assert places_of(free.warnings) == ["line 2, line 3, line 4, line 5, line 6 and 295 more"]
    assert len(unpaid.warnings) == 6
    assert "295 more rows" in unpaid.warnings[-1]


def test_medians_and_bands_keep_charges_commodities_and_equipment_apart(space):
    space.tables(
        products="product,commodity\nresin,chemicals",
        tariffs="""
            carrier,origin,destination,basis,rate,per,charge,commodity,min_kg,max_kg,round_kg
            Rounded,X,Y,,1000,,,,0,5,1
            Rounded,X,Y,,1000,,,,6,10,1
            Apart,X,Y,,1000,,,,0,5,
            Apart,X,Y,,1000,,,chemicals,20,30,
            Apart,X,Y,,10,,heavy,,50,,
            Apart,X,Z,kg,2,,,,,,
            Each,X,Z,kg,2,,,,,,
            Hundred,X,Z,kg,200,100,,,,,
            Too fine,X,Y,,1000,,,,0,5,0.5
            Too fine,X,Y,,1000,,,,6,10,0.5
        """,
    )
    inputs = space.read()
    assert all(validation.success for validation in inputs.validations)
    [note] = inputs.findings.notes
    assert note.startswith("tariffs.csv, line 11: a weight between 5 and 6 kg has no rate. ")
    assert "round_kg" in note


def test_check_and_the_run_give_the_same_warnings(live):
    one_lane(live).tables(
        tariffs="""
            carrier,origin,destination,rate,transit_hours,charge,valid_to,commodity
            C,X,Y,100,10,,,steel
            C,,,10,,fuel,2026-01-04,
        """
    )
    commodity, lapsed = live.nightly().warnings
    assert "the tariffs for 'steel' apply to all goods" in commodity
    assert "line 3: the surcharge 'fuel' of C lapsed after 2026-01-04" in lapsed
    assert live.query("select column_name from validations where not success order by 1") == [
        ("commodity",),
        ("valid_to",),
    ]
    checked = command("check", live.root)
    assert (checked.returncode, commodity in checked.stdout, lapsed in checked.stdout) == (0, True, True)
