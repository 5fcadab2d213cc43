#include "textflag.h"
#include "reduce_amd64.h"

// Read 8 (32 - n) bytes in, within has all ones for the first n claims and 0 for the others.
#define ONES(at) \
	DATA within<>+(at)(SB)/8, $-1    \
	DATA within<>+(at+8)(SB)/8, $-1  \
	DATA within<>+(at+16)(SB)/8, $-1 \
	DATA within<>+(at+24)(SB)/8, $-1
ONES(0)
ONES(32)
ONES(64)
ONES(96)
ONES(128)
ONES(160)
ONES(192)
ONES(224)
GLOBL within<>(SB), RODATA|NOPTR, $512

// Points AX at the mask for CX claims.
#define MASK_CLAIMS NEGQ CX; LEAQ within<>+256(SB), AX; LEAQ (AX)(CX*8), AX

// 2 KeyUnit and KeyUnit - 1, which take a key to the polynomial's variable.
DATA centred<>+0(SB)/8, $0x3e10000000000000
DATA centred<>+8(SB)/8, $0xbfefffffffc00000
GLOBL centred<>(SB), RODATA|NOPTR, $16

#define EACH(step) step(Y0, Y4, 0); step(Y1, Y5, 1); step(Y2, Y6, 2); step(Y3, Y7, 3)

#define BEGIN(s, value, i) VCVTDQ2PD (16*i)(BX), s; VFMADD213PD Y14, Y13, s; VBROADCASTSD 72(DI), value
#define HORNER(s, value, i) VFMADD213PD Y8, s, value
#define POWER(k) VBROADCASTSD (8*k)(DI), Y8; EACH(HORNER)
#define ADD(s, value, i) VMOVUPD (32*i)(SI), s; VANDPD (32*i)(AX), s, s; VFMADD231PD s, value, Y12

// Adds sixteen claims to the sums in Y12.
#define HALF \
	EACH(BEGIN)                            \
	POWER(8); POWER(7); POWER(6); POWER(5) \
	POWER(4); POWER(3); POWER(2); POWER(1) \
	POWER(0)                               \
	EACH(ADD)

// weighAVX2 equals weighGo in weigh.go.
//
// func weighAVX2(p *Polynomial, outgos *[Slots]float64, keys *[Slots]int32, n int) float64
TEXT ·weighAVX2(SB), NOSPLIT, $0-40
	MOVQ         p+0(FP), DI
	MOVQ         outgos+8(FP), SI
	MOVQ         keys+16(FP), BX
	MOVQ         n+24(FP), CX
	MASK_CLAIMS
	VBROADCASTSD centred<>+0(SB), Y13
	VBROADCASTSD centred<>+8(SB), Y14
	VXORPD       Y12, Y12, Y12
	HALF
	ADDQ         $128, SI
	ADDQ         $128, AX
	ADDQ         $64, BX
	HALF
	REDUCE(VADDPD, Y12, X12, ret+32(FP))
	VZEROUPPER
	RET
