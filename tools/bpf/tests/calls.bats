#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0

load common

@test "calls: every kfunc and its errors, from XDP, tc, syscall and tracing programs" {
	bpf_calls all
}

@test "calls: the verifier allows reads in every type of program, and updates only in some" {
	bpf_types
}
