// Pickup frontiers, and each carrier alone against the mix.

const FLEET = {
  "#Vehicles": (plan) => figure(plan.vehicles),
  "#Hiring": (plan) => money(plan.hiring_cost),
  "#Transport": (plan) => money(plan.transport_cost),
  "#Total": (plan) => money(plan.total_cost),
  "#Full": (plan) => percent(plan.utilisation),
  "#Pallets left": (plan) => (plan.pallets_left ? figure(plan.pallets_left) : ""),
};
const PROVEN = { Proven: (plan) => (plan.proven ? "yes" : "no") };

function plantFrontier(plant) {
  const own = (rows) => rows.filter((row) => row.destination === plant);
  const points = own(data.pickup_points);
  const carriers = [...new Set(own(data.pickup_trips).map((trip) => trip.carrier))];
  const details = (point) => {
    const trips = own(data.pickup_trips).filter((trip) => trip.point === point.point);
    const way = (trip) => [trip.depot, ...trip.stops, plant];
    const lines = trips.flatMap((trip) => {
      const look = { key: trip.carrier, colour: COLOURS[carriers.indexOf(trip.carrier) % COLOURS.length] };
      return way(trip).slice(1).map((destination, n) => ({ origin: way(trip)[n], destination, ...look })).reverse();
    });
    const list = table(trips, {
      Carrier: (trip) => trip.carrier,
      Depot: (trip) => trip.depot,
      "Stops (pallets)": (trip) => trip.stops.map((stop, n) => `${stop} (${trip.loads[n]})`).join(" → "),
      "#Pallets": (trip) => `${trip.pallets} of ${trip.capacity_pallets}`,
      "#km": (trip) => figure(trip.vehicle_km),
    });
    return [map(lines), titled(`Vehicles of point ${point.point}: ${money(point.total_cost)} ${currency}`, list)];
  };
  const axes = [[(point) => point.hiring_cost, `Hiring cost (${currency})`], [(point) => point.transport_cost, `Transport cost (${currency})`]];
  const options = { Carrier: (option) => option.carrier, ...FLEET, "#Above the mix": (option) => money(option.extra_cost), ...PROVEN };
  return [
    note(`Planned on ${points[0].plan_date}.`),
    explorer(points, axes, { ...FLEET, ...PROVEN }, details),
    titled("Each carrier alone, against the best mix", table(own(data.pickup_options), options)),
  ];
}

section("pickups", () => {
  const [plants, all] = [[...new Set(data.pickup_points.map((point) => point.destination))], data.pickup_points[0].plants];
  return [
    plants.length < all && note(`Showing the ${plants.length} dearest of ${all} plants. pickup_frontier has them all.`),
    chooser("Plant", plants, (plant) => plant, plantFrontier),
  ];
});
