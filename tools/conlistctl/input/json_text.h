/* SPDX-License-Identifier: GPL-2.0 */
/* Feeds a file to YAJL, within limits that YAJL itself lacks. */
#ifndef CONLISTCTL_JSON_TEXT_H
#define CONLISTCTL_JSON_TEXT_H

#include <yajl/yajl_parse.h>

#include "text.h"

/* Bytes in a string or a number. The fuzzer has a lower limit, so that it can reach it. */
#ifndef JSON_TOKEN_MAX
#define JSON_TOKEN_MAX	1048576
#endif

/* Exits unless all of @text is JSON values, with any comments. */
void json_parse(struct text *text, const yajl_callbacks *callbacks, void *data);

#endif
