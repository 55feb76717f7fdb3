"""The trade's words in English, Spanish, German, French and Portuguese, with commas between them.

These are bolder than the reader's synonyms, because a user sees each guess before it is used.
"""

import re
from functools import cache

from ...workspace.names import keyword, plain

HEADERS = {
    "origin": "origin, orig, org, from, ex, POL, port of loading, loading port, load port, origin port, AOL, "
    "origin airport, ship from, pickup, collection, warehouse, origen, desde, puerto de origen, puerto de carga, "
    "von, ab, Abgang, Abgangsort, Abholort, Ladeort, Ladehafen, Verladehafen, Versandort, Start, Lieferwerk, RESWK, "
    "VSTEL, origine, départ, de, port de chargement, lieu de chargement, origem, porto de origem, porto de embarque, "
    "origin city, from city, origin ZIP, from ZIP, origin zone, place of receipt, plant, Werk, planta, usine, entrepôt",
    "destination": "destination, dest, dst, to, POD, port of discharge, discharge port, destination port, AOD, "
    "destination airport, ship to, ship to party, deliver to, consignee, destino, hasta, puerto de destino, "
    "puerto de descarga, destinatario, nach, Ziel, Zielort, Zielhafen, Löschhafen, Entladeort, Empfangsort, "
    "Empfänger, Warenempfänger, Lieferort, WERKS, KUNWE, arrivée, vers, port de déchargement, lieu de livraison, "
    "destinataire, para, porto de destino, destination city, dest city, to city, ciudad de destino, "
    "destination zone, place of delivery, customer, cliente, Kunde, client",
    "port": "port, airport, terminal, puerto, aeropuerto, Hafen, Flughafen, aéroport, porto, aeroporto",
    "direction": "direction, import export, export import, sentido, Richtung, sens",
    "zone": "zone, zona, region, región, Gebiet, Tarifzone, região",
    "postcode": "postcode, postcodes, postal code, postal codes, ZIP, ZIPs, ZIP code, dest ZIP, destination ZIP, "
    "ship ZIP, shipping ZIP, ship to ZIP, ship to postcode, shipping postcode, delivery postcode, código postal, "
    "códigos postales, CP, PLZ, PLZ Gebiet, PLZ Gebiete, PLZ Bereich, Postleitzahl, code postal, codes postaux, "
    "département, départements, dépt, CEP, faixa de CEP, PLZ von, CEP inicial",
    "postcode_to": "postcode to, ZIP to, PLZ bis, CP hasta, CEP final",
    "country": "country, countries, país, países, Land, Länder, pays",
    "carrier": "carrier, shipping line, airline, haulier, forwarder, transportista, naviera, aerolínea, Spediteur, "
    "Spedition, Frachtführer, Reederei, transporteur, compagnie, armateur, transportadora, armador",
    "service": "service, service level, servicio, Dienst, Serviceart, serviço",
    "mode": "mode, modo, Verkehrsträger, modal",
    "equipment": "equipment, container, container type, vehicle, equipo, contenedor, vehículo, Containertyp, "
    "Fahrzeug, conteneur, véhicule, contêiner, veículo",
    "commodity": "commodity, mercancía, Warenart, marchandise, mercadoria",
    "charge": "charge, charge name, charge code, concepto, Kostenart, Gebühr, frais, taxa",
    "basis": "basis, per, unit, base, unidad, Einheit, unité, unidade",
    "rate": "rate, price, amount, cost, all in, tarifa, precio, importe, Preis, Betrag, Satz, tarif, prix, taux, "
    "montant, preço, valor",
    "minimum_charge": "min, M, MC, minimum, min charge, minimum charge, mínimo, mínima, Mindestpreis, "
    "Mindestfracht, minimum de perception, frete mínimo, flete mínimo, tarifa mínima",
    "currency": "currency, cur, curr, ccy, moneda, divisa, Währung, WAERS, devise, monnaie, moeda",
    "valid_from": "valid from, effective, effective date, effective from, validity, start date, vigencia, "
    "vigente desde, válido desde, gültig ab, gültig vom, gültig von, Gültigkeit, valable du, valable à partir du, "
    "validité, date d'effet, válido de, válido a partir de, validade",
    "valid_to": "valid to, valid until, valid till, expires, expiry, expiry date, expiration, end date, válido hasta, "
    "vigente hasta, vence, gültig bis, valable au, valable jusqu'au, válido até",
    "transit": "T/T, transit, transit time, lead time, tránsito, tiempo de tránsito, plazo, Laufzeit, Transitzeit, "
    "délai, temps de transit, prazo, prazo de entrega, tempo de trânsito",
    "departure_date": "ETD, departure, sailing date, salida, Abfahrt, date de départ, saída, partida",
    "arrival_date": "ETA, arrival, llegada, Ankunft, date d'arrivée, chegada",
    "voyage": "voyage, voy, flight, viaje, vuelo, Reise, Flug, vol, viagem, voo",
    "order_id": "order, order no, order number, order id, PO, PO number, sales order, pedido, Auftrag, Auftragsnr, "
    "Auftragsnummer, Bestellung, Bestellnummer, EBELN, VBELN, commande, n° commande, n° de commande, "
    "numéro de commande, nº pedido, número do pedido, delivery, delivery no, Lieferung, "
    "Lieferschein, entrega, livraison",
    "line_id": "line, line no, line number, línea, posición, Pos, Position, EBELP, POSNR, ligne, linha",
    "order_date": "order date, date, created, created at, created on, fecha, Datum, Auftragsdatum, Bestelldatum, "
    "Belegdatum, BEDAT, AUDAT, ERDAT, date de commande, date commande, data, data do pedido, ship date, Versanddatum",
    "due_date": "due date, delivery date, Liefertermin, Lieferdatum, EINDT, date de livraison, data de entrega",
    "product": "SKU, item SKU, variant SKU, lineitem SKU, product, product code, part number, material, item code, "
    "item, producto, artículo, Artikel, Artikelnr, Artikelnummer, Materialnummer, Produkt, MATNR, produit, article, "
    "référence article, produto, código do produto",
    "quantity": "qty, quantity, item qty, lineitem quantity, order qty, units, pieces, pcs, cantidad, Menge, Anzahl, "
    "Stück, KWMENG, LFIMG, quantité, qté, quantidade, qtd, qtde, delivery qty, delivery quantity, order quantity, "
    "ordered qty, qty ordered, Bestellmenge, Liefermenge, Auftragsmenge",
    "status": "status, order status, payment status, financial status, estatus, statut, situação",
    "needs_shipping": "needs shipping, item needs shipping, requires shipping, lineitem requires shipping",
    "deleted": "deleted, LOEKZ, ABGRU, Löschkennzeichen, borrado, supprimé, excluído",
    "weight": "weight, gross weight, variant, wt, peso, peso bruto, Gewicht, Bruttogewicht, poids, poids brut",
    "max_weight": "weight not over, weight up to, up to, max weight, weight to, max, peso hasta, Gewicht bis, bis, "
    "poids jusqu'à, jusqu'à, poids max, peso até, até",
    "min_weight": "weight from, min weight, peso desde, Gewicht ab, Gewicht von, poids de, poids min, peso de",
    "pallets": "pallets, pallet, tarimas, palets, palés, Paletten, Stellplätze, palettes, paletes",
    "length": "length, largo, Länge, longueur, comprimento",
    "width": "width, ancho, Breite, largeur, largura",
    "height": "height, alto, Höhe, hauteur, altura",
    "volume_cbm": "CBM, m3, volume m3, volume cbm, Volumen m3",
    "remarks": "remarks, remark, notes, note, comments, via, routing, free time, free days, frequency, no, nr, id, "
    "observaciones, notas, frecuencia, días libres, Bemerkung, Bemerkungen, Hinweis, remarques, observations, "
    "observações, obs",
}
"""What a header may mean. Of two headers with one meaning, the one that is listed first is the likelier."""

UNITS = {
    "kg": "kg, kgs, kilo, kilos",
    "lb": "lb, lbs, pound, pounds, libras",
    "g": "g, grams, gramos, Gramm, grammes, gramas",
    "oz": "oz, ounces",
    "cm": "cm",
    "mm": "mm",
    "in": "inch, inches",
    "days": "d, day, days, día, días, Tag, Tage, Werktage, j, jour, jours, dias úteis",
    "hours": "h, hrs, hour, hours, horas, Std, Stunden, heures",
}
BASES = {
    "percent": "percent",
    "cwt": "cwt, hundredweight, 100 lb, 100 lbs",
    "100 kg": "100 kg",
    "wm": "w m, wm",
    "tonne": "tonne, tonelada, 1000 kg",
    "kg": UNITS["kg"],
    "lb": UNITS["lb"],
    "cbm": "cbm, m3",
    "km": "km",
    "mile": "mile, milla",
    "pallet": "pallet, pal, plt, palet, palé, tarima, Palette, Stellplatz, palete",
    "trip": "container, cntr, truck, trip, contenedor, viaje, camión, LKW, conteneur, contêiner, viagem",
    "shipment": "shipment, consignment, parcel, B/L, BL, AWB, envío, embarque, expedición, Sendung, Paket, envoi, "
    "expédition, colis, remessa",
}
CHARGES = {
    "fuel": "fuel, FSC, MYC, diesel, Dieselzuschlag, Treibstoff, Treibstoffzuschlag, combustible, carburant, gazole, "
    "gasoil, combustível",
    "security": "security, SSC, SCC, seguridad, Sicherheit, Sicherheitszuschlag, sûreté, segurança",
    "toll": "toll, tolls, Maut, peaje, peajes, casetas, péage, pedágio",
    "freight": "freight, OFR, O/F, FRT, linehaul, flete, Fracht, Seefracht, Luftfracht, fret, frete",
    "other": "surcharge, fee, BAF, CAF, THC, OTHC, DTHC, ISPS, LSS, PSS, GRI, EBS, ETS, AMS, ENS, doc, documentation, "
    "handling, recargo, Zuschlag, surtaxe, supplément, sobretaxa, GRIS, ad valorem",
}
MODES = {
    "air": "air, airport, AWB, aéreo, aérea, Luftfracht, aérien",
    "parcel": "parcel, parcels, courier, paquetería, Paket, Pakete, colis, encomendas",
    "ship": "ocean, sea, FCL, LCL, POL, vessel, marítimo, Seefracht, maritime",
    "train": "rail, ferrocarril, Bahn, ferroviaire, ferroviário",
    "truck": "road, truck, LTL, FTL, pallets, Spedition, Palettentarif, LKW, Stückgut, terrestre, routier, rodoviário",
}
DIRECTIONS = {
    "origin": "export, origin, outbound, exportación, origen, Ausfuhr, exportation, exportação",
    "destination": "import, destination, inbound, importación, destino, Einfuhr, importation, importação",
}
STATUSES = {
    "open": "open, paid, authorized, pending, new, confirmed, released, unfulfilled, abierto, pendiente, pagado, "
    "offen, bezahlt, ouvert, ouverte, payée, aberto, pago",
    "shipped": "shipped, delivered, fulfilled, enviado, entregado, versandt, geliefert, expédiée, livrée, entregue",
    "cancelled": "cancelled, canceled, voided, refunded, cancelado, anulado, storniert, annulé, annulée",
}
UP_TO = "up to, to, until, till, not over, under, max, hasta, al, bis, jusqu'à, jusqu'au, au, até, a"
FROM = "from, over, desde, más de, ab, über, dès, à partir de, plus de, acima de"
PER = "per, por, je, pro, par, le, la, les, aux"
INCLUDED = "incl, included, inclusive, all in, free, incluido, inkl, inklusive, enthalten, inclus, compris, incluso"
EXTRA = "plus, subject to, excl, excluding, extra, más, no incluye, zzgl, zuzüglich, hors, en sus, mais, não inclui"
TOTAL = "total, totals, grand total, Summe, Gesamt, totales"
DISTANCE = "km, miles, distance, distances, distancia, distancias, Entfernung, Entfernungen"
DIVISOR = "divisor, dim factor, volumetric, dimensional, volumétrico, Volumengewicht, diviseur, volumétrique, cubagem"
TITLE_WORDS = (
    "rate, rates, tariff, tariffs, price, prices, quotation, zone, zones, ground, FAK, FCL, LCL, local, charges, "
    "surcharges, export, import, ocean, tarifa, tarifas, tarifario, precios, zonas, Tarif, Preise, Preisliste, "
    "Palettentarif, Frachtraten, tarifs, grille, prix, tabela, preços, valid, notes"
)
"""In a title, the carrier's name ends before one of these."""
GENERAL_WORDS = ", ".join(
    [
        *MODES.values(),
        CHARGES["freight"],
        "cargo, carga, transport, transporte, shipping, delivery, domestic, international, national, nacional, weekly, "
        "monthly, standard, express, container, pallet, sailing, sailings, schedule, timetable, list, lista, tabla, "
        "table, sheet, offer, oferta, Angebot, offre, cotización, cotação, contract, new, our, the, Fahrplan, horario",
    ]
)
"""These alone make no carrier's name."""


def words_of(text: str) -> str:
    """Returns a text's words and numbers, plainly written, with one space between them."""
    return " ".join(re.findall(r"[^\W\d_]+\d?(?!\d)|[^\W\d_]+|\d+", plain(text).replace("%", " percent ")))


@cache
def phrases(listed: str) -> tuple[str, ...]:
    return tuple(words_of(phrase) for phrase in listed.split(", "))


def mentions(text: str, listed: str) -> bool:
    """Says whether a text has any of the listed phrases, as whole words."""
    padded = f" {words_of(text)} "
    return any(f" {phrase} " in padded for phrase in phrases(listed))


def first_mentioned(text: str, listed_by_meaning: dict[str, str]) -> str | None:
    return next((meaning for meaning, listed in listed_by_meaning.items() if mentions(text, listed)), None)


def is_one_of(text: str, listed: str) -> bool:
    return keyword(text) in map(keyword, phrases(listed))


def meaning_of_value(text: str, listed_by_meaning: dict[str, str]) -> str | None:
    """Returns the meaning of a whole cell, so that 'not shipped' is never taken for 'shipped'."""
    return next((meaning for meaning, listed in listed_by_meaning.items() if is_one_of(text, listed)), None)
