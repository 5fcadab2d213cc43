#include "textflag.h"
#include "pairs_amd64.h"

// The kernels equal drawGo and the loop of DrawAt in draw.go. BX points to a 32-byte aligned
// ring on the stack, with eight steps of 64 bytes: eight words, then their offsets.

// One step of four xoshiro256+ lanes; the output goes to Y8.
#define XOSHIRO \
	VPADDQ Y0, Y3, Y8  \
	VPSLLQ $17, Y1, Y9 \
	VPXOR  Y0, Y2, Y2  \
	VPXOR  Y1, Y3, Y3  \
	VPXOR  Y2, Y1, Y1  \
	VPXOR  Y3, Y0, Y0  \
	VPXOR  Y9, Y2, Y2  \
	VPSRLQ $19, Y3, Y9 \
	VPSLLQ $45, Y3, Y3 \
	VPOR   Y9, Y3, Y3

#define STORED VMOVDQU (DI), Y8

// Puts the eight words in Y8, and the offsets of their cubics, into the ring at R12.
#define LOCATE \
	VPAND     Y5, Y8, Y9        \
	VCVTDQ2PS Y9, Y9            \
	VPSRLVD   Y6, Y9, Y9        \
	VPAND     Y7, Y9, Y9        \
	VMOVDQA   Y8, (BX)(R12*1)   \
	VMOVDQA   Y9, 32(BX)(R12*1)

#define COEFFICIENTS(at, low, high) PAIRS(at(SI)(R8*1), at(SI)(R9*1), at(SI)(R10*1), at(SI)(R11*1), low, high)

// Writes four draws after AX, by the ring at R13, and gathers their signs in Y14.
#define EVALUATE(half) \
	MOVL        (32+16*half)(BX)(R13*1), R8  \
	MOVL        (36+16*half)(BX)(R13*1), R9  \
	MOVL        (40+16*half)(BX)(R13*1), R10 \
	MOVL        (44+16*half)(BX)(R13*1), R11 \
	VCVTDQ2PD   (16*half)(BX)(R13*1), Y9     \
	COEFFICIENTS(16, Y10, Y8)                \
	VFMADD213PD Y10, Y9, Y8                  \
	COEFFICIENTS(0, Y10, Y12)                \
	VFMADD213PD Y12, Y9, Y8                  \
	VFMADD213PD Y10, Y9, Y8                  \
	VMOVUPD     Y8, (32*half)(AX)            \
	VPOR        Y8, Y14, Y14

#define ADVANCE(pointer, ring) ADDQ $64, pointer; ADDQ $64, ring; ANDQ $511, ring

#define BROADCAST(value, narrow, wide) MOVL value, AX; VMOVD AX, narrow; VPBROADCASTD narrow, wide

// Runs both stages over dst, given how to get the next words into Y8. The second
// trails the first by 32 draws: a draw takes so long from bits to value that the
// processor cannot overlap enough of them by itself.
#define PIPELINE(words) \
	MOVQ  cubics+0(FP), SI    \
	MOVQ  dst_base+16(FP), DI \
	MOVQ  dst_len+24(FP), CX  \
	LEAQ  (DI)(CX*8), CX      \
	LEAQ  31(SP), BX          \
	ANDQ  $~31, BX            \
	BROADCAST($-128, X5, Y5)       \
	BROADCAST(shift+8(FP), X6, Y6) \
	BROADCAST(mask+12(FP), X7, Y7) \
	VPXOR Y14, Y14, Y14       \
	MOVQ  DI, AX              \
	XORQ  R12, R12            \
	XORQ  R13, R13            \
lead:                         \
	words                     \
	LOCATE                    \
	ADVANCE(DI, R12)          \
	CMPQ  DI, CX              \
	JAE   drain               \
	CMPQ  R12, $256           \
	JB    lead                \
both:                         \
	words                     \
	LOCATE                    \
	EVALUATE(0)               \
	EVALUATE(1)               \
	ADVANCE(DI, R12)          \
	ADVANCE(AX, R13)          \
	CMPQ  DI, CX              \
	JB    both                \
drain:                        \
	EVALUATE(0)               \
	EVALUATE(1)               \
	ADVANCE(AX, R13)          \
	CMPQ  AX, CX              \
	JB    drain               \
	VMOVMSKPD Y14, AX         \
	TESTL AX, AX

// func drawAVX2(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool
TEXT ·drawAVX2(SB), 0, $544-49
	MOVQ    state+40(FP), DX
	VMOVDQU 0(DX), Y0
	VMOVDQU 32(DX), Y1
	VMOVDQU 64(DX), Y2
	VMOVDQU 96(DX), Y3
	PIPELINE(XOSHIRO)
	SETNE   ret+48(FP)
	VMOVDQU Y0, 0(DX)
	VMOVDQU Y1, 32(DX)
	VMOVDQU Y2, 64(DX)
	VMOVDQU Y3, 96(DX)
	VZEROUPPER
	RET

// lookupAVX2 takes the words for each eight draws from the first four places of those draws.
//
// func lookupAVX2(cubics *[4]float64, shift, mask uint32, dst []float64) bool
TEXT ·lookupAVX2(SB), 0, $544-41
	PIPELINE(STORED)
	SETNE ret+40(FP)
	VZEROUPPER
	RET
