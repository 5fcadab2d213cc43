#include "textflag.h"

// The kernels equal drawGo and drawAtGo in draw.go.

#define BROADCAST(value, to) \
	MOVQ         value, AX \
	VPBROADCASTQ AX, to

// BX points to 64 aligned bytes of stack, for the offsets.
#define CONSTANTS \
	LEAQ   63(SP), BX \
	ANDQ   $~63, BX   \
	BROADCAST($0x3ff0000000000000, Z16) \
	BROADCAST($0x3fefffffffffffff, Z17) \
	BROADCAST(R8, Z18)  \
	BROADCAST(R9, Z19)  \
	BROADCAST($32, Z20) \
	VPXORQ Z21, Z21, Z21

// Loads the cubics at two of the offsets into the halves of a register.
#define PAIR(a, b, half, whole) \
	MOVL         (8*a)(BX), R8    \
	MOVL         (8*b)(BX), R9    \
	VMOVUPD      (SI)(R8*1), half \
	VINSERTF64X4 $1, (SI)(R9*1), whole, whole

// Turns the bits in Z4 into eight draws at (DI), and gathers their signs in Z21.
#define LOOKUP \
	VPSRLQ      $12, Z4, Z5         \
	VPORQ       Z16, Z5, Z5         \
	VSUBPD      Z17, Z5, Z5         \
	VPSRLVQ     Z18, Z5, Z6         \
	VPANDQ      Z19, Z6, Z6         \
	VPTERNLOGQ  $0xf8, Z20, Z4, Z6  \
	VMOVDQA64   Z6, (BX)            \
	PAIR(0, 2, Y6, Z6)              \
	PAIR(1, 3, Y7, Z7)              \
	PAIR(4, 6, Y8, Z8)              \
	PAIR(5, 7, Y9, Z9)              \
	VUNPCKLPD   Z7, Z6, Z10         \
	VUNPCKHPD   Z7, Z6, Z11         \
	VUNPCKLPD   Z9, Z8, Z12         \
	VUNPCKHPD   Z9, Z8, Z13         \
	VSHUFF64X2  $0x88, Z12, Z10, Z6 \
	VSHUFF64X2  $0x88, Z13, Z11, Z7 \
	VSHUFF64X2  $0xdd, Z12, Z10, Z8 \
	VSHUFF64X2  $0xdd, Z13, Z11, Z9 \
	VFMADD213PD Z8, Z5, Z9          \
	VFMADD213PD Z7, Z5, Z9          \
	VFMADD213PD Z6, Z5, Z9          \
	VMOVUPD     Z9, (DI)            \
	VPORQ       Z9, Z21, Z21

// func drawAVX512(cubics *[4]float64, shift, mask uint64, dst []float64, s *Stream) bool
TEXT ·drawAVX512(SB), NOSPLIT, $128-57
	MOVQ cubics+0(FP), SI
	MOVQ shift+8(FP), R8
	MOVQ mask+16(FP), R9
	MOVQ dst_base+24(FP), DI
	MOVQ dst_len+32(FP), CX
	MOVQ s+48(FP), DX
	CONSTANTS
	VMOVDQU64 0(DX), Z0
	VMOVDQU64 64(DX), Z1
	VMOVDQU64 128(DX), Z2
	VMOVDQU64 192(DX), Z3

loop:
	VPADDQ     Z0, Z3, Z4
	VPSLLQ     $17, Z1, Z5
	VPXORQ     Z1, Z3, Z3
	VPTERNLOGQ $0x96, Z0, Z2, Z1
	VPTERNLOGQ $0x96, Z0, Z5, Z2
	VPXORQ     Z3, Z0, Z0
	VPROLQ     $45, Z3, Z3
	LOOKUP
	ADDQ       $64, DI
	SUBQ       $8, CX
	JG         loop

	VMOVDQU64 Z0, 0(DX)
	VMOVDQU64 Z1, 64(DX)
	VMOVDQU64 Z2, 128(DX)
	VMOVDQU64 Z3, 192(DX)
	VPMOVQ2M  Z21, K1
	KORTESTB  K1, K1
	SETNE     ret+56(FP)
	VZEROUPPER
	RET

DATA steps<>+0(SB)/8, $1
DATA steps<>+8(SB)/8, $2
DATA steps<>+16(SB)/8, $3
DATA steps<>+24(SB)/8, $4
DATA steps<>+32(SB)/8, $5
DATA steps<>+40(SB)/8, $6
DATA steps<>+48(SB)/8, $7
DATA steps<>+56(SB)/8, $8
GLOBL steps<>(SB), RODATA|NOPTR, $64

// func drawAtAVX512(cubics *[4]float64, shift, mask uint64, dst []float64, c Counter) bool
TEXT ·drawAtAVX512(SB), NOSPLIT, $128-57
	MOVQ cubics+0(FP), SI
	MOVQ shift+8(FP), R8
	MOVQ mask+16(FP), R9
	MOVQ dst_base+24(FP), DI
	MOVQ dst_len+32(FP), CX
	MOVQ c+48(FP), DX
	CONSTANTS
	BROADCAST(DX, Z0)
	BROADCAST($0x9e3779b97f4a7c15, Z1)
	BROADCAST($0xbf58476d1ce4e5b9, Z2)
	BROADCAST($0x94d049bb133111eb, Z3)
	VPMULLQ steps<>(SB), Z1, Z4
	VPADDQ  Z4, Z0, Z0
	VPSLLQ  $3, Z1, Z1

loop:
	VPSRLQ  $30, Z0, Z4
	VPXORQ  Z0, Z4, Z4
	VPMULLQ Z2, Z4, Z4
	VPSRLQ  $27, Z4, Z5
	VPXORQ  Z5, Z4, Z4
	VPMULLQ Z3, Z4, Z4
	VPSRLQ  $31, Z4, Z5
	VPXORQ  Z5, Z4, Z4
	VPADDQ  Z1, Z0, Z0
	LOOKUP
	ADDQ    $64, DI
	SUBQ    $8, CX
	JG      loop

	VPMOVQ2M Z21, K1
	KORTESTB K1, K1
	SETNE    ret+56(FP)
	VZEROUPPER
	RET
