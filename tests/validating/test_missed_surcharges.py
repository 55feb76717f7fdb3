"""The warnings on sheets that would give a price with a part left out."""

from support.workspaces import command

ORDERS = "order_id,order_date,product,quantity,origin,destination,handling\n"


def warnings_of(inputs):
    assert inputs.findings.errors == []
    return [warning for validation in inputs.validations for warning in validation.warnings]


def test_addresses_that_miss_a_zone(space):
    space.tables(
        locations="""
            location,country,postcode
            Plant,US,
            Roma,US,78584
            By zone,US,
            By name,US,
            No orders,US,
            Abroad,CA,
        """,
        zones="""
            zone,country,postcode
            All,US,
            All,CA,
            Remote,USA,785
            Remote,US,799
            Remote,MX,640
            Unused,,6060-607
            Unused,PT,1000-001
            Unused,,00-950
            Unused,,00-951
            Unused,,00-952
        """,
        tariffs="""
            carrier,origin,destination,rate,transit_hours,charge
            A,Plant,All,100,5,
            A,,Remote,10,,remote
        """,
        orders=ORDERS + "\n".join(f"{to},2026-01-05,P,1,Plant,{to}," for to in ("Roma", "By zone", "Abroad", "64000")),
    )
    inputs = space.read()
    country, postcode = warnings_of(inputs)
    assert country.startswith("zones.csv, line 4: no location has the country 'USA',")
    assert "The locations have 'CA', 'US'." in country
    assert postcode.startswith("locations.csv, line 4: the location 'By zone' has no postcode")
    [note] = [note for note in inputs.findings.notes if "one postcode" in note]
    assert note.startswith("zones.csv, line 7, column postcode: '6060-607'")
    assert "more like it" not in note

    space.tables(
        tariffs="carrier,origin,destination,rate,charge\nA,Plant,By name,100,\nA,,Remote,10,remote",
        orders=ORDERS + "1,2026-01-05,P,1,Plant,By name,\n2,2026-01-05,P,1,Plant,By zone,",
    )
    [postcode] = [warning for warning in warnings_of(space.read()) if "has no postcode" in warning]
    assert "'By name'" in postcode


def test_surcharges_that_skip_freight_with_a_blank_mode_or_service(space):
    space.tables(
        boxes="box,product,min_units,max_units\nB,P,1,1",
        timetables="""
            carrier,mode,origin,destination,transit_hours,service
            Timed,truck,X,Y,5,
            Boxes,parcel,X,Y,5,Express
            Named,parcel,X,Y,5,Express
            Other,truck,X,Z,5,
        """,
        tariffs="""
            carrier,mode,origin,destination,rate,transit_hours,charge,service
            A,truck,X,Y,100,5,,
            A,,X,Z,100,5,,
            A,truck,,Z,10,,toll,
            A,truck,,,10,,fuel,
            A,truck,,Y,10,,gate,
            Timed,,X,Y,100,5,,
            Timed,truck,,,10,,fuel,
            Boxes,parcel,X,Y,100,,,
            Boxes,,,,10,,rush,Express
            Named,parcel,X,Y,100,,,Express
            Named,,,,10,,rush,Express
        """,
    )
    never, skipped, box = warnings_of(space.read())
    assert never.startswith("tariffs.csv, line 4: no freight of A has the mode 'truck' on this lane")
    assert skipped.startswith("tariffs.csv, line 5:")
    assert "freight with no mode (tariffs.csv, line 3)" in skipped
    assert box.startswith("tariffs.csv, line 10: only a timetable names the service 'Express'")


def test_parcels_and_flows_warn_of_rejected_rows_and_of_zone_tariffs_beside_timetables(space):
    space.tables(
        locations="location,latitude,longitude\nX,0,0\nY,0,1\nZ,0,2\nW,0,3",
        boxes="box,product,min_units,max_units\nB,P,1,1",
        distances="origin,destination,km\nY,X,far\nX,Z,200\nZ,X,far",
        zones="zone,location\nEast,W",
        timetables="carrier,mode,origin,destination,transit_hours\nT,truck,X,W,9",
        tariffs="""
            carrier,mode,origin,destination,basis,rate,transit_hours
            C,parcel,X,Y,km,1,
            C,parcel,X,Z,km,1,
            T,truck,X,East,unit,1,5
        """,
        orders=ORDERS + "y,2026-01-05,P,1,X,Y,parcel\nz,2026-01-05,P,1,X,Z,parcel\nw,2026-01-05,P,1,X,W,flow",
    )
    warnings = space.plan()["warnings"].select("subject", "message").rows()
    [(subject, message)] = [warning for warning in warnings if "may be wrong" in warning[1]]
    assert subject == "y"
    assert "a row of distances was rejected (distances.csv, line 2)" in message
    assert [subject for subject, message in warnings if "matches none of the timetable's" in message] == ["T, X to W"]


def test_a_quotes_reason_names_the_flag(space):
    space.tables(tariffs="carrier,origin,destination,basis,rate,transit_hours\nA,X,Y,kg,1,5")
    assert "give --kg, or weight_kg" in " ".join(command("quote", space.root, "X", "Y").stdout.split())
