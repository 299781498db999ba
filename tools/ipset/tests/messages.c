// SPDX-License-Identifier: GPL-2.0
/*
 * Sends what the ipset command never does: every revision of hash:net, and messages
 * with mistakes. It prints the answers, to be compared between the two modules.
 */
#include <arpa/inet.h>
#include <err.h>
#include <linux/netfilter.h>
#include <linux/netfilter/ipset/ip_set.h>
#include <linux/netfilter/nfnetlink.h>
#include <linux/netlink.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define NET		NLA_F_NET_BYTEORDER
#define HEADERS		NLMSG_SPACE(sizeof(struct nfgenmsg))
#define NR_REVISIONS	8

static union {
	struct nlmsghdr header;
	char bytes[8192];
} message;

static uint32_t sequence;
static int fd;

static struct nlattr *put(int type, const void *data, size_t size)
{
	struct nlattr *attr = (void *)(message.bytes + message.header.nlmsg_len);

	*attr = (struct nlattr){ .nla_type = type, .nla_len = NLA_HDRLEN + size };
	memcpy(attr + 1, data, size);
	message.header.nlmsg_len += NLA_ALIGN(attr->nla_len);
	return attr;
}

static void put8(int type, uint8_t value)
{
	put(type, &value, sizeof(value));
}

static void put32(int type, uint32_t value)
{
	value = htonl(value);
	put(type, &value, sizeof(value));
}

static struct nlattr *nest(int type)
{
	return put(type | NLA_F_NESTED, "", 0);
}

static void end_nest(struct nlattr *attr)
{
	attr->nla_len = message.bytes + message.header.nlmsg_len - (char *)attr;
}

static void put_address(int type, int family, uint8_t first_byte)
{
	uint8_t bytes[16] = { first_byte, 2, 3, 4 };
	struct nlattr *attr = nest(type);

	if (family == NFPROTO_IPV4)
		put(IPSET_ATTR_IPADDR_IPV4 | NET, bytes, 4);
	else
		put(IPSET_ATTR_IPADDR_IPV6 | NET, bytes, 16);
	end_nest(attr);
}

static void begin(int command)
{
	memset(&message, 0, sizeof(message));
	message.header.nlmsg_len = HEADERS;
	message.header.nlmsg_type = NFNL_SUBSYS_IPSET << 8 | command;
	message.header.nlmsg_seq = ++sequence;
	message.header.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | NLM_F_EXCL;
	put8(IPSET_ATTR_PROTOCOL, IPSET_PROTOCOL);
	put(IPSET_ATTR_SETNAME, "s", 2);
}

static void print_attributes(const char *at, const char *end)
{
	while (at < end) {
		const struct nlattr *attr = (const void *)at;

		printf(" %x", attr->nla_type);
		if (attr->nla_type & NLA_F_NESTED) {
			printf("{");
			print_attributes(at + NLA_HDRLEN, at + attr->nla_len);
			printf(" }");
		} else if (attr->nla_type != (IPSET_ATTR_MEMSIZE | NET)) {
			for (int i = NLA_HDRLEN; i < attr->nla_len; i++)
				printf(":%02hhx", at[i]);
		}
		at += NLA_ALIGN(attr->nla_len);
	}
}

/* Send the message, and print the replies up to the last. */
static void finish(const char *what, struct nlattr *data)
{
	if (data)
		end_nest(data);
	if (send(fd, &message, message.header.nlmsg_len, 0) < 0)
		err(1, "send");
	printf("%s:", what);
	for (;;) {
		ssize_t left = recv(fd, &message, sizeof(message), 0);

		if (left < 0)
			err(1, "recv");
		for (struct nlmsghdr *reply = &message.header; NLMSG_OK(reply, left);
		     reply = NLMSG_NEXT(reply, left)) {
			/* A listing that fails is answered twice. */
			if (reply->nlmsg_seq != sequence)
				continue;
			if (reply->nlmsg_type == NLMSG_ERROR || reply->nlmsg_type == NLMSG_DONE) {
				printf(" %d\n", *(int *)NLMSG_DATA(reply));
				return;
			}
			print_attributes((char *)reply + HEADERS, (char *)reply + reply->nlmsg_len);
		}
	}
}

static void simply(const char *what, int command)
{
	begin(command);
	finish(what, NULL);
}

static struct nlattr *begin_create(int family, int revision)
{
	begin(IPSET_CMD_CREATE);
	put(IPSET_ATTR_TYPENAME, "hash:net", sizeof("hash:net"));
	put8(IPSET_ATTR_REVISION, revision);
	put8(IPSET_ATTR_FAMILY, family);
	return nest(IPSET_ATTR_DATA);
}

static struct nlattr *begin_element(int command)
{
	begin(command);
	return nest(IPSET_ATTR_DATA);
}

static void try_revision(int family, int revision)
{
	struct nlattr *data = begin_create(family, revision);

	printf("family %d, revision %d\n", family, revision);
	put32(IPSET_ATTR_HASHSIZE | NET, 100 * revision);
	put32(IPSET_ATTR_INITVAL | NET, 7);
	put8(IPSET_ATTR_BUCKETSIZE, revision == 7 ? 255 : revision);
	put8(IPSET_ATTR_RESIZE, 50);
	put32(IPSET_ATTR_CADT_FLAGS | NET, IPSET_FLAG_WITH_COUNTERS | IPSET_FLAG_WITH_COMMENT |
					   IPSET_FLAG_WITH_FORCEADD | IPSET_FLAG_WITH_SKBINFO);
	finish("create", data);

	data = begin_element(IPSET_CMD_ADD);
	put_address(IPSET_ATTR_IP, family, 1);
	put8(IPSET_ATTR_CIDR, 20);
	put32(IPSET_ATTR_CADT_FLAGS | NET, IPSET_FLAG_NOMATCH);
	put(IPSET_ATTR_COMMENT, "why", 4);
	put32(IPSET_ATTR_SKBPRIO | NET, 5);
	finish("add", data);
	simply("list", IPSET_CMD_LIST);
	simply("destroy", IPSET_CMD_DESTROY);
}

/* Each attribute there is, and one more: with and without its flag, and too short. */
static void try_create_mistakes(void)
{
	for (int type = 1; type <= IPSET_ATTR_CREATE_MAX + 1; type++) {
		for (int form = 0; form < 4; form++) {
			struct nlattr *data = begin_create(NFPROTO_IPV4, NR_REVISIONS - 1);

			if (form == 0)
				put8(type, 1);
			else
				put32(type | (form == 1 ? 0 : NET), form == 3 ? 1U << 28 : 1);
			printf("attribute %d, form %d, ", type, form);
			finish("create", data);
			simply("destroy", IPSET_CMD_DESTROY);
		}
	}
	finish("create without a family", begin_create(NFPROTO_UNSPEC, 0));
}

/* Each bit of @mistakes is one, so their order of precedence shows too. */
static void try_element(int family, int command, unsigned int mistakes)
{
	int other = family == NFPROTO_IPV4 ? NFPROTO_IPV6 : NFPROTO_IPV4;
	struct nlattr *data = begin_element(command);

	if (!(mistakes & 1))
		put_address(IPSET_ATTR_IP, mistakes & 2 ? other : family, 1);
	if (mistakes & 12)
		put_address(IPSET_ATTR_IP_TO, mistakes & 8 ? other : family, 1);
	put8(IPSET_ATTR_CIDR, mistakes & 16 ? 0 : mistakes & 32 ? 129 : 24);
	if (mistakes & 64)
		put32(IPSET_ATTR_CADT_FLAGS, 0);
	if (mistakes & 128)
		put32(IPSET_ATTR_TIMEOUT | NET, 5);
	printf("family %d, command %d, mistakes %#x", family, command, mistakes);
	finish("", data);
}

int main(void)
{
	static const int families[] = { NFPROTO_IPV4, NFPROTO_IPV6 };
	static const int commands[] = { IPSET_CMD_ADD, IPSET_CMD_TEST, IPSET_CMD_DEL };

	fd = socket(AF_NETLINK, SOCK_RAW, NETLINK_NETFILTER);
	if (fd < 0)
		err(1, "socket");
	try_create_mistakes();
	for (int i = 0; i < 2; i++) {
		for (int revision = 0; revision <= NR_REVISIONS; revision++)
			try_revision(families[i], revision);
		finish("create", begin_create(families[i], NR_REVISIONS - 1));
		for (unsigned int n = 0; n < 3 * 256; n++)
			try_element(families[i], commands[n % 3], n / 3);
		simply("destroy", IPSET_CMD_DESTROY);
	}
	return 0;
}
