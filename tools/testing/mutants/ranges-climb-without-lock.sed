# SPDX-License-Identifier: GPL-2.0
# A writer changes the summaries of a node that it has not locked.
# file: src/indexed/path.c
# explore: -a ranges -c gaps,reshape,random
/^(bool|void) conlist_path_climb/,/^}/ s/path->map->flags & CONLIST_CALLER_LOCKS/true/
