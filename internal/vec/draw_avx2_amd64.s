#include "textflag.h"

// The kernels equal drawGo and drawAtGo in draw.go. BX points to 32-byte aligned
// stack space: five broadcast constants, then a ring of 64 offsets.
#define ONE   0(BX)
#define BELOW 32(BX)
#define SHIFT 64(BX)
#define MASK  96(BX)
#define SIDE  128(BX)
#define RING  160

#define BROADCAST(value, to) \
	MOVQ         value, AX \
	VMOVQ        AX, X0    \
	VPBROADCASTQ X0, Y0    \
	VMOVDQA      Y0, to

#define CONSTANTS \
	LEAQ  31(SP), BX \
	ANDQ  $~31, BX   \
	BROADCAST($0x3ff0000000000000, ONE)   \
	BROADCAST($0x3fefffffffffffff, BELOW) \
	BROADCAST(R8, SHIFT) \
	BROADCAST(R9, MASK)  \
	BROADCAST($32, SIDE) \
	VPXOR Y14, Y14, Y14

// One step of four xoshiro256+ lanes; the output goes to Y8.
#define XOSHIRO(s0, s1, s2, s3) \
	VPADDQ s0, s3, Y8  \
	VPSLLQ $17, s1, Y9 \
	VPXOR  s0, s2, s2  \
	VPXOR  s1, s3, s3  \
	VPXOR  s2, s1, s1  \
	VPXOR  s3, s0, s0  \
	VPXOR  Y9, s2, s2  \
	VPSRLQ $19, s3, Y9 \
	VPSLLQ $45, s3, s3 \
	VPOR   Y9, s3, s3

// Turns the bits in Y8 into four uniforms at out(DI), and puts the offsets of
// their cubics into the ring at R12.
#define LOCATE(out) \
	VPSRLQ  $12, Y8, Y9     \
	VPOR    ONE, Y9, Y9     \
	VSUBPD  BELOW, Y9, Y9   \
	VPSRLVQ Y15, Y9, Y10    \
	VPAND   Y13, Y10, Y10   \
	VPAND   SIDE, Y8, Y8    \
	VPOR    Y8, Y10, Y10    \
	VMOVUPD Y9, out(DI)     \
	VMOVDQA Y10, (RING+out)(BX)(R12*1)

// Replaces the four uniforms at out(AX) with their draws, by the ring at R13, and
// gathers their signs in Y14. Half-width loads and unpacks stand in for gathers,
// which are slow.
#define EVALUATE(out) \
	MOVL        (RING+out)(BX)(R13*1), R8     \
	MOVL        (RING+8+out)(BX)(R13*1), R9   \
	MOVL        (RING+16+out)(BX)(R13*1), R10 \
	MOVL        (RING+24+out)(BX)(R13*1), R11 \
	VMOVUPD     out(AX), Y9                   \
	VMOVUPD     16(SI)(R8*1), X10             \
	VMOVUPD     16(SI)(R9*1), X11             \
	VINSERTF128 $1, 16(SI)(R10*1), Y10, Y10   \
	VINSERTF128 $1, 16(SI)(R11*1), Y11, Y11   \
	VUNPCKHPD   Y11, Y10, Y8                  \
	VUNPCKLPD   Y11, Y10, Y10                 \
	VFMADD213PD Y10, Y9, Y8                   \
	VMOVUPD     (SI)(R8*1), X10               \
	VMOVUPD     (SI)(R9*1), X11               \
	VINSERTF128 $1, (SI)(R10*1), Y10, Y10     \
	VINSERTF128 $1, (SI)(R11*1), Y11, Y11     \
	VUNPCKHPD   Y11, Y10, Y12                 \
	VUNPCKLPD   Y11, Y10, Y10                 \
	VFMADD213PD Y12, Y9, Y8                   \
	VFMADD213PD Y10, Y9, Y8                   \
	VMOVUPD     Y8, out(AX)                   \
	VPOR        Y8, Y14, Y14

#define ADVANCE(pointer, ring) \
	ADDQ $64, pointer \
	ADDQ $64, ring    \
	ANDQ $511, ring

// Runs both stages up to the address in CX, given the first for each half of a
// step. The second trails the first by 32 draws: a draw takes so long from bits to
// value that the processor cannot overlap enough of them by itself.
#define PIPELINE(first, second) \
	VMOVDQA SHIFT, Y15 \
	VMOVDQA MASK, Y13  \
	MOVQ    DI, AX     \
	XORQ    R12, R12   \
	XORQ    R13, R13   \
lead:                  \
	first              \
	second             \
	ADVANCE(DI, R12)   \
	CMPQ    DI, CX     \
	JAE     drain      \
	CMPQ    R12, $256  \
	JB      lead       \
both:                  \
	first              \
	EVALUATE(0)        \
	second             \
	EVALUATE(32)       \
	ADVANCE(DI, R12)   \
	ADVANCE(AX, R13)   \
	CMPQ    DI, CX     \
	JB      both       \
drain:                 \
	EVALUATE(0)        \
	EVALUATE(32)       \
	ADVANCE(AX, R13)   \
	CMPQ    AX, CX     \
	JB      drain

#define FROM_STREAM_0 XOSHIRO(Y0, Y1, Y2, Y3); LOCATE(0)
#define FROM_STREAM_1 XOSHIRO(Y4, Y5, Y6, Y7); LOCATE(32)
#define FROM_MEMORY_0 VMOVDQU (DI), Y8; LOCATE(0)
#define FROM_MEMORY_1 VMOVDQU 32(DI), Y8; LOCATE(32)

// func drawAVX2(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool
TEXT ·drawAVX2(SB), 0, $704-57
	MOVQ cubics+0(FP), SI
	MOVQ shift+8(FP), R8
	MOVQ mask+16(FP), R9
	MOVQ dst_base+24(FP), DI
	MOVQ dst_len+32(FP), CX
	MOVQ s+48(FP), DX
	CONSTANTS
	VMOVDQU 0(DX), Y0
	VMOVDQU 64(DX), Y1
	VMOVDQU 128(DX), Y2
	VMOVDQU 192(DX), Y3
	VMOVDQU 32(DX), Y4
	VMOVDQU 96(DX), Y5
	VMOVDQU 160(DX), Y6
	VMOVDQU 224(DX), Y7
	LEAQ    (DI)(CX*8), CX
	PIPELINE(FROM_STREAM_0, FROM_STREAM_1)

	VMOVDQU   Y0, 0(DX)
	VMOVDQU   Y1, 64(DX)
	VMOVDQU   Y2, 128(DX)
	VMOVDQU   Y3, 192(DX)
	VMOVDQU   Y4, 32(DX)
	VMOVDQU   Y5, 96(DX)
	VMOVDQU   Y6, 160(DX)
	VMOVDQU   Y7, 224(DX)
	VMOVMSKPD Y14, AX
	TESTL     AX, AX
	SETNE     ret+56(FP)
	VZEROUPPER
	RET

// func lookupAVX2(cubics *[4]float64, shift, mask uint64, dst []float64) bool
TEXT ·lookupAVX2(SB), 0, $704-49
	MOVQ cubics+0(FP), SI
	MOVQ shift+8(FP), R8
	MOVQ mask+16(FP), R9
	MOVQ dst_base+24(FP), DI
	MOVQ dst_len+32(FP), CX
	CONSTANTS
	LEAQ (DI)(CX*8), CX
	PIPELINE(FROM_MEMORY_0, FROM_MEMORY_1)

	VMOVMSKPD Y14, AX
	TESTL     AX, AX
	SETNE     ret+48(FP)
	VZEROUPPER
	RET
