#include "textflag.h"

// The kernels equal drawGo and drawAtGo in draw.go. BX points to 32-byte aligned
// stack space: five broadcast constants, then room for offsets.
#define ONE   0(BX)
#define BELOW 32(BX)
#define SHIFT 64(BX)
#define MASK  96(BX)
#define SIDE  128(BX)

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

// Turns the bits in Y8 into four draws at out(DI), and gathers their signs in
// Y14. Half-width loads and unpacks stand in for gathers, which are slow.
#define LOOKUP(out) \
	VPSRLQ      $12, Y8, Y9                \
	VPOR        ONE, Y9, Y9                \
	VSUBPD      BELOW, Y9, Y9              \
	VPSRLVQ     SHIFT, Y9, Y10             \
	VPAND       MASK, Y10, Y10             \
	VPAND       SIDE, Y8, Y8               \
	VPOR        Y8, Y10, Y10               \
	VMOVDQA     Y10, (160+out)(BX)         \
	MOVL        (160+out)(BX), R8          \
	MOVL        (168+out)(BX), R9          \
	MOVL        (176+out)(BX), R10         \
	MOVL        (184+out)(BX), R11         \
	VMOVUPD     16(SI)(R8*1), X10          \
	VMOVUPD     16(SI)(R9*1), X11          \
	VINSERTF128 $1, 16(SI)(R10*1), Y10, Y10 \
	VINSERTF128 $1, 16(SI)(R11*1), Y11, Y11 \
	VUNPCKHPD   Y11, Y10, Y8               \
	VUNPCKLPD   Y11, Y10, Y10              \
	VFMADD213PD Y10, Y9, Y8                \
	VMOVUPD     (SI)(R8*1), X10            \
	VMOVUPD     (SI)(R9*1), X11            \
	VINSERTF128 $1, (SI)(R10*1), Y10, Y10  \
	VINSERTF128 $1, (SI)(R11*1), Y11, Y11  \
	VUNPCKHPD   Y11, Y10, Y12              \
	VUNPCKLPD   Y11, Y10, Y10              \
	VFMADD213PD Y12, Y9, Y8                \
	VFMADD213PD Y10, Y9, Y8                \
	VMOVUPD     Y8, out(DI)                \
	VPOR        Y8, Y14, Y14

// func drawAVX2(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool
TEXT ·drawAVX2(SB), NOSPLIT, $256-57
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

loop:
	XOSHIRO(Y0, Y1, Y2, Y3)
	LOOKUP(0)
	XOSHIRO(Y4, Y5, Y6, Y7)
	LOOKUP(32)
	ADDQ $64, DI
	SUBQ $8, CX
	JG   loop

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
TEXT ·lookupAVX2(SB), NOSPLIT, $256-49
	MOVQ cubics+0(FP), SI
	MOVQ shift+8(FP), R8
	MOVQ mask+16(FP), R9
	MOVQ dst_base+24(FP), DI
	MOVQ dst_len+32(FP), CX
	CONSTANTS

loop:
	VMOVDQU (DI), Y8
	LOOKUP(0)
	VMOVDQU 32(DI), Y8
	LOOKUP(32)
	ADDQ    $64, DI
	SUBQ    $8, CX
	JG      loop

	VMOVMSKPD Y14, AX
	TESTL     AX, AX
	SETNE     ret+48(FP)
	VZEROUPPER
	RET
