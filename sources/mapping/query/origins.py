"""Rewrites a query so that each row of its result lists the input rows that it came from.

The rows of all input tables are numbered in one run. Each SELECT gets one more column: the list of the numbers of the
rows that it joins. A group takes the list of its first row. The added column can change what a query means, as under
DISTINCT, so the caller uses the rewritten query only if it gives the same rows as the user's.
"""

from copy import deepcopy
from itertools import count

from duckdb import DuckDBPyConnection

from .syntax import Node, common_tables, parse_expression, parse_select, quoted, sql_of

ORIGINS_PREFIX = "freightplan_origins_"
_NO_ORIGINS = "[]::bigint[]"


def traced_sql(connection: DuckDBPyConnection, query: Node, first_row_numbers: dict[str, int]) -> tuple[str, str]:
    """Returns the rewritten query and the name of its column of origins. A * may bring along those of inner queries."""
    traced_query = deepcopy(query)
    tables: dict[str, str | int] = {name.lower(): number for name, number in first_row_numbers.items()}
    column = _Tracer(connection).trace(traced_query, tables)
    return sql_of(connection, traced_query), column


class _Tracer:
    """Adds the columns. `tables` gives an input table's first row number, or a WITH table's column of origins."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection
        self._column_numbers = count(1)

    def trace(self, query: Node, tables: dict[str, str | int], column: str | None = None) -> str:
        """Adds a column of origins to a query, and returns its name."""
        column = column or f"{ORIGINS_PREFIX}{next(self._column_numbers)}"
        tables = dict(tables)
        for name, definition in common_tables(query).items():
            tables[name] = self.trace(definition["query_node"], tables)

        if query["type"] == "SET_OPERATION_NODE":
            for side in query["children"]:
                self.trace(side, tables, column)
        elif query["type"] == "SELECT_NODE":
            origins_of_tables = [*self._origins_in(query["from_table"], tables), _NO_ORIGINS]
            origins = f"list_concat({', '.join(origins_of_tables)})"
            if query["group_expressions"] or query["aggregate_handling"] == "FORCE_AGGREGATES":
                origins = f"min({origins})"
            query["select_list"].append(parse_expression(self._connection, f"{origins} as {column}"))
        return column

    def _origins_in(self, source: Node, tables: dict[str, str | int]) -> list[str]:
        """Returns an expression for the origins of each table in a FROM clause."""
        if source["type"] == "JOIN":
            only_filters = source["join_type"] in ("SEMI", "ANTI")
            sides = [source["left"]] if only_filters else [source["left"], source["right"]]
            return [origins for side in sides for origins in self._origins_in(side, tables)]
        if source["type"] == "SUBQUERY":
            column = self.trace(source["subquery"]["node"], tables)
            return [column]
        if source["type"] == "PIVOT" and source["unpivot_names"]:  # UNPIVOT keeps the columns that it does not turn.
            wrapper = parse_select(self._connection, "from (from unpivoted)")["from_table"]
            wrapper["subquery"]["node"]["from_table"] = source["source"]
            source["source"] = wrapper
            return self._origins_in(wrapper, tables)
        if source["type"] == "BASE_TABLE":
            alias = quoted(source["alias"] or source["table_name"])
            first_row_or_column = tables.get(source["table_name"].lower())
            if isinstance(first_row_or_column, int):
                return [f"[{alias}.rowid + {first_row_or_column}]"]
            if first_row_or_column:
                return [f"{alias}.{first_row_or_column}"]
        return []
