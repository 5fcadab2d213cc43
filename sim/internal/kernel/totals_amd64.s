#include "go_asm.h"
#include "textflag.h"

// The kernels equal totalsGo in totals.go, for one path or for each of two.

#define ADD(i, from, to, sums) VMINPD (32*i)(from), Y0, Y5; VADDPD Y5, sums, sums; VMOVUPD sums, (64+32*i)(to)
#define FOUR(eight) eight(0); eight(1); eight(2); eight(3)
#define FIRST(i) ADD(2*i, SI, DI, Y1); ADD((2*i+1), SI, DI, Y2)
#define BOTH(i) FIRST(i); ADD(2*i, R9, R10, Y3); ADD((2*i+1), R9, R10, Y4)

#define CLEAR(a, b, at) VXORPD a, a, a; VXORPD b, b, b; VMOVUPD a, (at); VMOVUPD b, 32(at)

// Half joins the eight sums that precede an end.
#define LAST(end, sums, to) MOVL end, AX; VMOVUPD (sums)(AX*8), to; VADDPD 32(sums)(AX*8), to, to

// Joins the rest, from Y1 to Y4, into the lanes of Y1.
#define PAIR(a, b) VUNPCKHPD b, a, Y5; VUNPCKLPD b, a, a; VADDPD Y5, a, a
#define JOIN \
	PAIR(Y1, Y2); PAIR(Y3, Y4)    \
	VPERM2F128 $0x21, Y3, Y1, Y2  \
	VBLENDPD   $0xc, Y3, Y1, Y1   \
	VADDPD     Y2, Y1, Y1

// func totalsAVX2(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)
TEXT ·totalsAVX2(SB), NOSPLIT, $0-112
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX
	MOVQ         scratch_base+88(FP), DX
	VBROADCASTSD limit+80(FP), Y0
	CLEAR(Y1, Y2, DX)
	MOVQ         DX, DI
	TESTQ        CX, CX
	JE           ends

claims:
	FOUR(FIRST)
	ADDQ $256, SI
	ADDQ $256, DI
	SUBQ $32, CX
	JG   claims

ends:
	MOVQ dst_base+0(FP), DI
	MOVQ stride+24(FP), BX
	SHLQ $3, BX
	MOVQ ends_base+56(FP), SI
	MOVQ ends_len+64(FP), CX
	LEAQ (BX)(BX*2), R8

cells:
	LAST(0(SI), DX, Y1); LAST(4(SI), DX, Y2); LAST(8(SI), DX, Y3); LAST(12(SI), DX, Y4)
	JOIN
	VEXTRACTF128 $1, Y1, X3
	VMOVSD       X1, (DI)
	VMOVHPD      X1, (DI)(BX*1)
	VMOVSD       X3, (DI)(BX*2)
	VMOVHPD      X3, (DI)(R8*1)
	LEAQ         (DI)(BX*4), DI
	ADDQ         $16, SI
	SUBQ         $4, CX
	JG           cells
	VZEROUPPER
	RET

// Read 8 (8 - n) bytes in, it has 0 for the first n claims and all ones for the others.
#define ONES(at) DATA own<>+(at)(SB)/8, $-1; DATA own<>+(at+8)(SB)/8, $-1
ONES(64); ONES(80); ONES(96); ONES(112)
GLOBL own<>(SB), RODATA|NOPTR, $128

// Starts the sums of a path with its first eight claims, less those skipped. It points sums at those of its own first claim.
#define LEAD(half, from, to, lanes) VMINPD (32*half)(from), Y0, lanes; VANDPD (64+32*half)(AX), lanes, lanes; VMOVUPD lanes, (64+32*half)(to)
#define START(claims, skip, from, to, sums, low, high) \
	MOVQ claims(R12), from  \
	MOVQ skip(R12), BX      \
	SHLQ $3, BX             \
	LEAQ own<>(SB), AX      \
	SUBQ BX, AX             \
	CLEAR(low, high, sums)  \
	LEAD(0, from, sums, low)  \
	LEAD(1, from, sums, high) \
	ADDQ $64, from          \
	LEAQ 64(sums), to       \
	ADDQ BX, sums

// Takes the two paths at R12, given how to prepare their registers and to add eight claims of each.
#define TWO(prepare, eight) \
	MOVQ (twoPaths_first+8)(R12), CX  \
	MOVQ twoPaths_scratch(R12), DX    \
	LEAQ 64(DX)(CX*8), R11            \
	START(twoPaths_first, twoPaths_skipFirst, SI, DI, DX, Y1, Y2)     \
	START(twoPaths_second, twoPaths_skipSecond, R9, R10, R11, Y3, Y4) \
	prepare                           \
claims:                               \
	FOUR(eight)                       \
	ADDQ $256, SI                     \
	ADDQ $256, DI                     \
	ADDQ $256, R9                     \
	ADDQ $256, R10                    \
	SUBQ $32, CX                      \
	CMPQ CX, $const_Lanes             \
	JG   claims                       \
	MOVQ twoPaths_dst(R12), DI        \
	MOVQ twoPaths_stride(R12), BX     \
	SHLQ $3, BX                       \
	MOVQ twoPaths_ends(R12), SI       \
	MOVQ (twoPaths_ends+8)(R12), CX   \
	LEAQ (SI)(CX*2), R9               \
	MOVQ R9, R10                      \
cells:                                \
	LAST(0(SI), DX, Y1); LAST(0(R9), R11, Y2); LAST(4(SI), DX, Y3); LAST(4(R9), R11, Y4) \
	JOIN                              \
	VMOVUPD      X1, (DI)             \
	VEXTRACTF128 $1, Y1, (DI)(BX*1)   \
	LEAQ (DI)(BX*2), DI               \
	ADDQ $8, SI                       \
	ADDQ $8, R9                       \
	CMPQ SI, R10                      \
	JB   cells                        \
	VZEROUPPER

// func twoTotalsAVX2(p *twoPaths)
TEXT ·twoTotalsAVX2(SB), NOSPLIT, $0-8
	MOVQ         p+0(FP), R12
	VBROADCASTSD twoPaths_limit(R12), Y0
	TWO(NOP, BOTH)
	RET

#define WIDEN VINSERTF64X4 $1, Y2, Z1, Z1; VINSERTF64X4 $1, Y4, Z3, Z3
#define ADD512(i, from, to, sums) VMINPD (64*i)(from), Z0, Z5; VADDPD Z5, sums, sums; VMOVUPD sums, (64+64*i)(to)
#define BOTH512(i) ADD512(i, SI, DI, Z1); ADD512(i, R9, R10, Z3)

// func twoTotalsAVX512(p *twoPaths)
TEXT ·twoTotalsAVX512(SB), NOSPLIT, $0-8
	MOVQ         p+0(FP), R12
	VBROADCASTSD twoPaths_limit(R12), Z0
	TWO(WIDEN, BOTH512)
	RET
