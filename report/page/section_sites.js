// The section on sites shows where a consolidation centre could stand, for one destination at a time.

const SITE_COLOURS = [COLOUR.orange, COLOUR.green]; // A destination has one site by each of two methods.

fillSection("sites", () => [
  note("Where a consolidation centre could stand, for the destinations with the most origins."),
  chooser({ label: "Destination", items: distinctValues(data.suggested_sites, "destination"), draw: siteDetails }),
]);

/** Returns the table of a destination's suggested sites, beside a map of them among the origins of its orders. */
function siteDetails(destination) {
  const sites = data.suggested_sites.filter((site) => site.destination === destination);
  const markers = sites.map((site, index) => ({ ...site, location: site.method, colour: SITE_COLOURS[index] }));
  const lanes = data.site_origins
    .filter((lane) => lane.destination === destination)
    .map((lane) => ({ ...lane, legend: "orders", colour: FAINT_LINE_COLOUR }));
  const sitesTable = table(sites, [
    textColumn("Site", (site) => (site.method === "weber" ? "weber (least distance)" : site.method)),
    numberColumn("Mean km", (site) => formatNumber(site.mean_km)),
    textColumn("Nearest", (site) => `${site.nearest_location}, ${formatNumber(site.nearest_km)} km away`),
  ]);
  const title = `From the orders before ${sites[0].plan_date}, by ${sites[0].weighted_by}`;
  return [sideBySide(titled(title, sitesTable), laneMap(lanes, data.site_map_places, markers))];
}
