// SPDX-License-Identifier: GPL-2.0
/* The surroundings of src/control, and what must hold after any input. */

#include "control/address.h"
#include "control/debugfs.h"
#include "control/instance.h"
#include "control/ioctl.h"
#include "control/memory.h"
#include "control/ops.h"
#include "native/hosted.h"

/* <arpa/inet.h> would clash with the shim. */
#define AF_INET		2
#define AF_INET6	10

const char *inet_ntop(int family, const void *addr, char *text, unsigned int size);
int inet_pton(int family, const char *text, void *addr);

/* Low, so that inputs reach it. */
unsigned long conlist_max_entries = 48;

/* The benchmark needs kthreads. */
const struct conlist_ioctl conlist_bench_ioctls[] = { {} };

u8 user_memory[USER_END] __aligned(8);

long strscpy(char *to, const char *from, size_t size)
{
	size_t length = strnlen(from, size), kept = min(length, size - 1);

	memcpy(to, from, kept);
	to[kept] = '\0';
	return length < size ? length : -E2BIG;
}

long strscpy_pad(char *to, const char *from, size_t size)
{
	return strscpy(memset(to, 0, size), from, size);
}

int kstrtoull(const char *text, unsigned int base, unsigned long long *number)
{
	char *end;

	errno = 0;
	*number = strtoull(text, &end, base);
	return !isxdigit(*text) || *end ? -EINVAL : -errno;
}

void fuzz_print_prefix(char *to, size_t size, const char *format, const u8 *addr, u32 len)
{
	WARN_ON(!inet_ntop(strstr(format, "I4") ? AF_INET : AF_INET6, addr, to, size));
	snprintf(to + strlen(to), size - strlen(to), "/%u", len);
}

/* The controls must read an address just as the C library does, which conlistctl uses. */
void fuzz_check_address(const char *word)
{
	for (unsigned int size = 4; size <= 16 && !strchr(word, '/'); size *= 4) {
		struct conlist_prefix prefix;
		u8 addr[16] = {};
		bool good = inet_pton(size == 4 ? AF_INET : AF_INET6, word, addr) == 1;

		WARN_ON(good != !conlist_parse_prefix(word, size, &prefix, NULL));
		WARN_ON(good && memcmp(addr, prefix.addr, sizeof(addr)));
	}
}

static bool is_mapped(const void *user, unsigned long size, unsigned long end)
{
	unsigned long address = (unsigned long)user;

	return address >= USER_START && address <= end && size <= end - address;
}

unsigned long copy_from_user(void *to, const void *from, unsigned long size)
{
	if (!is_mapped(from, size, USER_END))
		return size;
	memcpy(to, &user_memory[(unsigned long)from], size);
	return 0;
}

unsigned long copy_to_user(void *to, const void *from, unsigned long size)
{
	if (!is_mapped(to, size, USER_READ_ONLY))
		return size;
	memcpy(&user_memory[(unsigned long)to], from, size);
	return 0;
}

int copy_struct_from_user(void *to, size_t size, const void *from, size_t user_size)
{
	if (!is_mapped(from, user_size, USER_END))
		return -EFAULT;
	for (size_t i = size; i < user_size; i++) {
		if (user_memory[(unsigned long)from + i])
			return -E2BIG;
	}
	return copy_from_user(memset(to, 0, size), from, min(size, user_size));
}

long conlist_memory_spare_pages(void)
{
	return LONG_MAX;
}

bool conlist_memory_is_low(void)
{
	return false;
}

void conlist_log_ioctl(const char *name, int err, const struct conlist_why *why)
{
	fuzz_check_refusal(err, why);
}

/* A refusal has a known errno and a cause that is safe to print. */
void fuzz_check_refusal(int err, const struct conlist_why *why)
{
	WARN_ON(err >= 0 || err == -EUCLEAN || conlist_errno_name(err)[0] != 'E');
	WARN_ON(!why->text[0] || !memchr(why->text, '\0', sizeof(why->text)));
	for (const char *c = why->text; *c; c++)
		WARN_ON(*c < ' ' || *c > '~');
}

static struct conlist_contents *listed(u32 handle)
{
	struct conlist_contents *contents;

	rcu_read_lock();
	contents = conlist_directory_find(handle);
	rcu_read_unlock();
	return contents;
}

/* Each instance is sound, within its limit, what programs find by its name, and held by nobody. */
void fuzz_check_and_clear(void)
{
	struct conlist_instance *instance;

	while (!IS_ERR(instance = conlist_instance_after(0))) {
		struct conlist_op op = { .code = CONLIST_OP_COUNT };
		struct conlist_contents *contents = instance->contents;
		const char *name = instance->info.name;
		u32 handle = instance->info.handle;
		unsigned long count;

		WARN_ON(conlist_run_op(instance, &op, NULL, NULL));
		count = op.value;
		WARN_ON(!contents->queue && conlist_instance_check(instance, NULL));
		WARN_ON(count > conlist_max_entries);
		WARN_ON(count != atomic_long_read(&contents->claimed));
		WARN_ON(listed(handle) != (contents->queue ? NULL : contents));
		WARN_ON(conlist_directory_handle(name) != (contents->queue ? 0 : handle));
		WARN_ON(conlist_instance_destroy(instance) || listed(handle));
		WARN_ON(refcount_read(&instance->ref.count) != 1);
		conlist_instance_put(instance);
	}
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	hosted_init(1);
	hosted_cpu_online();
	return 0;
}
