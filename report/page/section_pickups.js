// The section on pickups shows one plant's frontier of fleets at a time, and each carrier alone against the best mix.

const FLEET_COLUMNS = [
  numberColumn("Vehicles", (fleet) => formatNumber(fleet.vehicles)),
  numberColumn("Hiring", (fleet) => formatMoney(fleet.hiring_cost)),
  numberColumn("Transport", (fleet) => formatMoney(fleet.transport_cost)),
  numberColumn("Total", (fleet) => formatMoney(fleet.total_cost)),
  numberColumn("Full", (fleet) => formatPercent(fleet.utilisation)),
  numberColumn("Pallets left", (fleet) => (fleet.pallets_left ? formatNumber(fleet.pallets_left) : "")),
];
const FLEET_PROVEN_COLUMN = textColumn("Proven", (fleet) => formatYesOrNo(fleet.proven));

fillSection("pickups", () => {
  const plants = distinctValues(data.pickup_points, "destination");
  return [noteOnHiddenPlants(plants.length), chooser({ label: "Plant", items: plants, draw: plantFrontier })];
});

/** Returns a note that only the dearest plants are shown, or null if all are. */
function noteOnHiddenPlants(shownCount) {
  const plantsInAll = data.pickup_points[0].plants_in_all;
  if (shownCount >= plantsInAll) {
    return null;
  }
  return note(`Showing the ${shownCount} dearest of ${plantsInAll} plants. pickup_frontier has them all.`);
}

/** Returns the parts that show one plant's frontier of hiring cost against transport cost, and its carrier options. */
function plantFrontier(plant) {
  const isForPlant = (row) => row.destination === plant;
  const points = data.pickup_points.filter(isForPlant);
  const tripsOfAllPoints = data.pickup_trips.filter(isForPlant);
  const explorer = frontierExplorer({
    points,
    xAxis: { title: `Hiring cost (${currency})`, coordinateOf: (point) => point.hiring_cost },
    yAxis: { title: `Transport cost (${currency})`, coordinateOf: (point) => point.transport_cost },
    columns: [...FLEET_COLUMNS, FLEET_PROVEN_COLUMN],
    detailsOf: (point) => pickupPointDetails(point, tripsOfAllPoints),
  });
  const optionsTable = table(data.pickup_options.filter(isForPlant), [
    textColumn("Carrier", (option) => option.carrier),
    ...FLEET_COLUMNS,
    numberColumn("Above the mix", (option) => formatMoney(option.extra_cost)),
    FLEET_PROVEN_COLUMN,
  ]);
  return [
    note(`Planned on ${points[0].plan_date}.`),
    explorer,
    titled("Each carrier alone, against the best mix", optionsTable),
  ];
}

/** Returns the map and the table of one point's vehicles. A carrier keeps its colour from point to point. */
function pickupPointDetails(point, tripsOfAllPoints) {
  const carriers = distinctValues(tripsOfAllPoints, "carrier");
  const colourOf = (trip) => PALETTE[carriers.indexOf(trip.carrier) % PALETTE.length];
  const trips = tripsOfAllPoints.filter((trip) => trip.point === point.point);
  const lanes = trips.flatMap((trip) => lanesOfTrip(trip, colourOf(trip)));
  const tripsTable = table(trips, [
    textColumn("Carrier", (trip) => trip.carrier),
    textColumn("Depot", (trip) => trip.depot),
    textColumn("Stops (pallets)", formatStops),
    numberColumn("Pallets", (trip) => `${trip.pallets} of ${trip.capacity_pallets}`),
    numberColumn("km", (trip) => formatNumber(trip.vehicle_km)),
  ]);
  return {
    besideChart: laneMap(lanes, data.pickup_map_places),
    below: [titled(`Vehicles of point ${point.point}: ${formatPrice(point.total_cost)}`, tripsTable)],
  };
}

/**
 * Returns the lanes that a vehicle drives from its depot, by its stops, to the plant.
 * The last lane comes first, because the map finds room for names in that order and the plant's matters most.
 */
function lanesOfTrip(trip, colour) {
  const visited = [trip.depot, ...trip.stops, trip.destination];
  const lanes = visited.slice(1).map((destination, index) => ({
    origin: visited[index],
    destination,
    legend: trip.carrier,
    colour,
  }));
  return lanes.reverse();
}

/** Returns a vehicle's stops in order, each with the pallets that it loads there. */
function formatStops(trip) {
  return trip.stops.map((stop, index) => `${stop} (${trip.pallets_by_stop[index]})`).join(" → ");
}
