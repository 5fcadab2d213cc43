#include "go_asm.h"
#include "textflag.h"

DATA units<>+0(SB)/8, $0x3e00000000000000 // KeyUnit
DATA units<>+8(SB)/8, $0.5
DATA units<>+16(SB)/8, $0x7ff0000000000000
GLOBL units<>(SB), RODATA|NOPTR, $24

#define HALVES(step) step(0, Y0, Y2, Y4); step(1, Y1, Y3, Y5)

#define BEGIN(i, step, x, low) VMULPD (32*i)(DI), Y6, step; VMULPD step, Y7, x; VBROADCASTSD units<>+16(SB), low
#define PAY(i, step, x, low) VMINPD (32*i)(SI), Y7, Y8; VFNMADD231PD Y8, Y6, x
#define NOTE(i, step, x, low) VCVTDQ2PD (16*i)(BX), Y8; VFMADD213PD x, step, Y8; VMINPD Y8, low, low
#define END(i, step, x, low) VMOVUPD low, (32*i)(DI)

// lowestAVX2 equals lowestGo in lowest.go.
//
// func lowestAVX2(q *Columns, terms []Term, row *Row)
TEXT ·lowestAVX2(SB), NOSPLIT, $0-40
	MOVQ         q+0(FP), DX
	MOVQ         Columns_Keys(DX), BX
	MOVQ         (Columns_Keys+8)(DX), CX
	MOVQ         Columns_Sizes(DX), SI
	MOVQ         terms_base+8(FP), R8
	MOVQ         terms_len+16(FP), R9
	MOVQ         row+32(FP), DI
	VBROADCASTSD units<>+0(SB), Y6
	VBROADCASTSD units<>+8(SB), Y7
	HALVES(BEGIN)

claims:
	MOVQ R8, DX
	MOVQ R9, AX

terms:
	VBROADCASTSD Term_Weight(DX), Y6
	VBROADCASTSD Term_Limit(DX), Y7
	HALVES(PAY)
	ADDQ         $Term__size, DX
	DECQ         AX
	JG           terms

	HALVES(NOTE)
	ADDQ $32, BX
	ADDQ $64, SI
	DECQ CX
	JG   claims

	HALVES(END)
	VZEROUPPER
	RET
