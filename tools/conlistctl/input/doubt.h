/* SPDX-License-Identifier: GPL-2.0 */
/* Keys that have two readings. Each call raises a doubt (see reader.h), or settles one. */
#ifndef CONLISTCTL_DOUBT_H
#define CONLISTCTL_DOUBT_H

#include "record.h"

/* @cell was read as hex by custom alone. */
void doubt_base(struct reader *reader, const char *cell);

/* Two IPv4 addresses that nothing names may be a network and its mask. */
void doubt_mask(struct reader *reader, const struct record *record, const struct span *span);

/* A range of one key may be the start of a longer one. */
void doubt_lone_key(struct reader *reader, const struct record *record, const struct span *span);

/* After an address of @bits, what a header calls a length may be that of a prefix. */
void doubt_size(struct reader *reader, const struct record *record, uint64_t size,
		unsigned int bits);

#endif
