/* __memcheck_trap.  abi.h has the calling sequence, and trap.h the tiers.  */

#include "trap.h"

/* x87, SSE, AVX and AVX-512: all that the C library may change.  */
#define XSAVE_COMPONENTS 0xe7
#define XSAVE_SIZE 2688
#define XSAVE_HEADER 512
#define CPUID_OSXSAVE (1 << 27)

/* Offsets from %rbp.  */
#define RETURN_ADDRESS 8
#define OPERANDS 16

#define DW_CFA_val_expression 0x16
#define DW_REG_RIP 16
#define DW_OP_deref 0x06
#define DW_OP_const1u 0x08
#define DW_OP_dup 0x12
#define DW_OP_minus 0x1c
#define DW_OP_plus 0x22
#define DW_OP_plus_uconst 0x23
#define DW_OP_shl 0x24
#define DW_OP_shra 0x26
#define DW_OP_deref_size 0x94

/* Apply OP to each caller-saved register and its slot below %rbp.  */
.macro	each_register op
	.set	.Lslot, 0
	.irp	name, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
	.set	.Lslot, .Lslot - 8
	\op	\name, .Lslot
	.endr
.endm

.macro	save name, slot
	push	%\name
	.cfi_offset %\name, \slot - 8 - MC_TRAP_FRAME_SIZE
.endm

.macro	restore name, slot
	mov	\slot(%rbp), %\name
	.cfi_restore %\name
.endm

.macro	load_arguments
	lea	OPERANDS(%rbp), %rdi
	mov	RETURN_ADDRESS(%rbp), %rsi
	add	$MC_TRAP_SITE_OFFSET, %rsi
.endm

	.text
	.p2align 6
	.globl	__memcheck_trap
	.type	__memcheck_trap, @function
__memcheck_trap:
	.cfi_startproc
	/* The cold code has no unwind information, so unwinders skip it: the
	   caller is the checked function, at the target of the final jump.  */
	.cfi_def_cfa_offset MC_TRAP_FRAME_SIZE
	.cfi_escape DW_CFA_val_expression, DW_REG_RIP, 18, \
	  DW_OP_const1u, MC_TRAP_FRAME_SIZE, DW_OP_minus, DW_OP_deref, \
	  DW_OP_plus_uconst, MC_TRAP_SITE_OFFSET - 4, \
	  DW_OP_dup, DW_OP_deref_size, 4, \
	  DW_OP_const1u, 32, DW_OP_shl, DW_OP_const1u, 32, DW_OP_shra, \
	  DW_OP_plus, DW_OP_plus_uconst, 4
#ifdef __CET__
	endbr64
#endif
	push	%rbp
	.cfi_adjust_cfa_offset 8
	.cfi_offset %rbp, -8 - MC_TRAP_FRAME_SIZE
	mov	%rsp, %rbp
	.cfi_def_cfa_register %rbp
	each_register save
	and	$-16, %rsp
	load_arguments
	movzbl	MC_TRAP_KIND_OFFSET(%rsi), %eax
	lea	mc_quick_traps(%rip), %rcx
	call	*(%rcx, %rax, 8)
	test	%al, %al
	jnz	.Lfull
.Ldone:
	.cfi_remember_state
	each_register restore
	leave
	.cfi_def_cfa %rsp, MC_TRAP_FRAME_SIZE
	.cfi_restore %rbp
	ret
	.cfi_restore_state

.Lfull:
	sub	$XSAVE_SIZE, %rsp
	and	$-64, %rsp
	mov	cpu_features(%rip), %ecx
	test	%ecx, %ecx
	jnz	1f
	mov	%rbx, %r8
	.cfi_register %rbx, %r8
	mov	$1, %eax
	cpuid
	mov	%r8, %rbx
	.cfi_restore %rbx
	or	$1, %ecx
	mov	%ecx, cpu_features(%rip)
1:	test	$CPUID_OSXSAVE, %ecx
	jz	.Lfxsave

	/* xrstor faults on stray bits in the header, which xsave leaves.  */
	xor	%edx, %edx
	.irp	offset, 0, 8, 16, 24, 32, 40, 48, 56
	mov	%rdx, XSAVE_HEADER + \offset(%rsp)
	.endr
	mov	$XSAVE_COMPONENTS, %eax
	xsave64	(%rsp)
	/* A callee expects the x87 stack to be empty.  */
	fninit
	load_arguments
	call	mc_trap_full
	mov	$XSAVE_COMPONENTS, %eax
	xor	%edx, %edx
	xrstor64 (%rsp)
	jmp	.Ldone

.Lfxsave:
	fxsave64 (%rsp)
	fninit
	load_arguments
	call	mc_trap_full
	fxrstor64 (%rsp)
	jmp	.Ldone
	.cfi_endproc
	.size	__memcheck_trap, . - __memcheck_trap

/* %ecx of cpuid's leaf 1, made nonzero once it is known.  */
	.local	cpu_features
	.comm	cpu_features, 4, 4

	.hidden	mc_quick_traps
	.hidden	mc_trap_full
	.section .note.GNU-stack, "", @progbits
