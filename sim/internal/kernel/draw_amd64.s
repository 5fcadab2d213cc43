#include "textflag.h"
#include "pairs_amd64.h"
#include "splitmix_amd64.h"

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

// The next four values of a counter, from Y0 to Y8. Y1 is its stride, and Y2, Y3, Y13 and Y15 are the factors.
#define SPLITMIX \
	VMOVDQA Y0, Y8     \
	VPADDQ  Y1, Y0, Y0 \
	SCRAMBLE(Y8, 30); MULTIPLY_IN(Y8, Y2, Y3, Y9)   \
	SCRAMBLE(Y8, 27); MULTIPLY_IN(Y8, Y13, Y15, Y9) \
	SCRAMBLE(Y8, 31)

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

#define HALVES EVALUATE(0); EVALUATE(1)

// XOSHIRO with the rotation and the three-way exclusive or of AVX-512.
#define XOSHIRO512 \
	VPADDQ     Y0, Y3, Y8        \
	VPSLLQ     $17, Y1, Y9       \
	VPXOR      Y1, Y3, Y3        \
	VPTERNLOGQ $0x96, Y0, Y2, Y1 \
	VPTERNLOGQ $0x96, Y0, Y9, Y2 \
	VPXOR      Y3, Y0, Y0        \
	VPROLQ     $45, Y3, Y3

// Loads the cubics of two of the ring's draws into the halves of a register.
#define CUBICS(i, j, low, whole) \
	MOVL         (32+4*i)(BX)(R13*1), R8 \
	MOVL         (32+4*j)(BX)(R13*1), R9 \
	VMOVUPD      (SI)(R8*1), low         \
	VINSERTF64X4 $1, (SI)(R9*1), whole, whole

// HALVES for all eight draws at once, with their signs in Z14.
#define EVALUATE512 \
	CUBICS(0, 2, Y10, Z10)           \
	CUBICS(1, 3, Y11, Z11)           \
	CUBICS(4, 6, Y12, Z12)           \
	CUBICS(5, 7, Y13, Z13)           \
	VCVTDQ2PD   (BX)(R13*1), Z9      \
	VUNPCKLPD   Z11, Z10, Z16        \
	VUNPCKHPD   Z11, Z10, Z17        \
	VUNPCKLPD   Z13, Z12, Z18        \
	VUNPCKHPD   Z13, Z12, Z19        \
	VSHUFF64X2  $0xdd, Z19, Z17, Z8  \
	VSHUFF64X2  $0xdd, Z18, Z16, Z10 \
	VSHUFF64X2  $0x88, Z19, Z17, Z11 \
	VSHUFF64X2  $0x88, Z18, Z16, Z12 \
	VFMADD213PD Z10, Z9, Z8          \
	VFMADD213PD Z11, Z9, Z8          \
	VFMADD213PD Z12, Z9, Z8          \
	VMOVUPD     Z8, (AX)             \
	VPORQ       Z8, Z14, Z14

#define ADVANCE(pointer, ring) ADDQ $64, pointer; ADDQ $64, ring; ANDQ $511, ring

#define BROADCAST(value, narrow, wide) MOVL value, AX; VMOVD AX, narrow; VPBROADCASTD narrow, wide

// Runs both stages over dst, given how to get the next words into Y8 and how to evaluate them. The
// second trails the first by 32 draws: a draw takes so long from bits to value that the
// processor cannot overlap enough of them by itself.
#define PIPELINE(words, evaluate) \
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
	evaluate                  \
	ADVANCE(DI, R12)          \
	ADVANCE(AX, R13)          \
	CMPQ  DI, CX              \
	JB    both                \
drain:                        \
	evaluate                  \
	ADVANCE(AX, R13)          \
	CMPQ  AX, CX              \
	JB    drain

#define STATE(move) move(0(DX), Y0); move(32(DX), Y1); move(64(DX), Y2); move(96(DX), Y3)
#define LOAD(memory, register) VMOVDQU memory, register
#define SAVE(memory, register) VMOVDQU register, memory

// func drawAVX2(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool
TEXT ·drawAVX2(SB), 0, $544-49
	MOVQ    state+40(FP), DX
	STATE(LOAD)
	PIPELINE(XOSHIRO, HALVES)
	VTESTPD Y14, Y14
	SETNE   ret+48(FP)
	STATE(SAVE)
	VZEROUPPER
	RET

// func drawAVX512(cubics *[4]float64, shift, mask uint32, dst []float64, state *[4][4]uint64) bool
TEXT ·drawAVX512(SB), 0, $544-49
	MOVQ     state+40(FP), DX
	STATE(LOAD)
	PIPELINE(XOSHIRO512, EVALUATE512)
	VPMOVQ2M Z14, K1
	KORTESTB K1, K1
	SETNE    ret+48(FP)
	STATE(SAVE)
	VZEROUPPER
	RET

// func drawAtAVX2(cubics *[4]float64, shift, mask uint32, dst []float64, c Counter) bool
TEXT ·drawAtAVX2(SB), 0, $544-49
	VPBROADCASTQ c+40(FP), Y0
	VPADDQ       steps<>(SB), Y0, Y0
	VPBROADCASTQ steps<>+24(SB), Y1
	FACTORS_IN(Y2, Y3, Y13, Y15)
	PIPELINE(SPLITMIX, HALVES)
	VTESTPD      Y14, Y14
	SETNE        ret+48(FP)
	VZEROUPPER
	RET
