"""Makes the empty warehouse once and then copies it, as hundreds of tests start from the very same one."""

from freightplan import sql
from freightplan.warehouse import store

_create_warehouse = store._create_warehouse
_files_by_migrations = {}


def create_warehouse_once(workspace):
    migrations = repr(sql.migrations())
    is_first_use = not any(workspace.root.glob("*warehouse.duckdb*"))  # What an earlier one left is the product's job.
    if is_first_use and migrations in _files_by_migrations:
        workspace.warehouse.write_bytes(_files_by_migrations[migrations])
    else:
        _create_warehouse(workspace)
        _files_by_migrations[migrations] = workspace.warehouse.read_bytes()
