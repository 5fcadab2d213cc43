#include "textflag.h"

#define MARK(i) VCMPPD $1, (32*i)(SI), Y0, Y1; VMOVMSKPD Y1, BX; SHLL $(4*i), BX; ORL BX, AX

// markAVX2 equals markGo in above.go.
//
// func markAVX2(marks []uint32, x []float64, above float64)
TEXT ·markAVX2(SB), NOSPLIT, $0-56
	MOVQ         marks_base+0(FP), DI
	MOVQ         marks_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD above+48(FP), Y0

word:
	XORL AX, AX
	MARK(0); MARK(1); MARK(2); MARK(3); MARK(4); MARK(5); MARK(6); MARK(7)
	MOVL AX, (DI)
	ADDQ $4, DI
	ADDQ $256, SI
	DECQ CX
	JG   word
	VZEROUPPER
	RET

DATA places<>+0(SB)/8, $0x0706050403020100
DATA places<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL places<>(SB), RODATA|NOPTR, $16

// aboveAVX512 is the loop of Above in above.go, for x that begin at the index first. It returns the number of indices.
//
// func aboveAVX512(indices []int32, x []float64, above float64, first int32) int
TEXT ·aboveAVX512(SB), NOSPLIT, $0-72
	MOVQ         indices_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSD above+48(FP), Z0
	MOVL         first+56(FP), AX
	VPBROADCASTD AX, Z1
	VPMOVZXBD    places<>(SB), Z2
	VPADDD       Z2, Z1, Z1
	MOVL         $16, AX
	VPBROADCASTD AX, Z2
	XORQ         AX, AX

sixteen:
	VCMPPD        $1, (SI), Z0, K1
	VCMPPD        $1, 64(SI), Z0, K2
	KUNPCKBW      K1, K2, K1
	VMOVDQA64     Z1, Z3
	VPCOMPRESSD   Z1, K1, Z3
	VMOVDQU32     Z3, (DI)(AX*4)
	KMOVW         K1, BX
	POPCNTL       BX, BX
	ADDQ          BX, AX
	VPADDD        Z2, Z1, Z1
	ADDQ          $128, SI
	SUBQ          $16, CX
	JG            sixteen
	MOVQ          AX, ret+64(FP)
	VZEROUPPER
	RET
