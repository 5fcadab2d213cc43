#include "go_asm.h"
#include "textflag.h"
#include "splitmix_amd64.h"

// Picks from the table i with the random bits that are i words into the frame. R9 is the sum.
#define PICK(i) \
	MOVQ    (8*i)(SP), AX                       \
	MULQ    (Alias__size*i+Alias_slots+8)(SI)   \
	SHLQ    $4, DX                              \
	ADDQ    (Alias__size*i+Alias_slots)(SI), DX \
	XORL    BX, BX                              \
	CMPQ    AX, slot_keep(DX)                   \
	ADCL    $0, BX                              \
	ADDL    slot_indices(DX)(BX*4), R9          \
	MOVL    R9, (4*i)(DI)                       \
	DECQ    CX                                  \
	JE      done

#define MIX VMOVDQA Y0, Y1; ROUND1(Y1); ROUND2(Y1); ROUND3(Y1); VPADDQ Y2, Y0, Y0

// pickEachAVX2 equals pickEachGo in alias.go. The random bits are made one turn ahead.
//
// func pickEachAVX2(sums []int32, tables []Alias, c Counter)
TEXT ·pickEachAVX2(SB), NOSPLIT, $32-56
	MOVQ         sums_base+0(FP), DI
	MOVQ         tables_base+24(FP), SI
	MOVQ         tables_len+32(FP), CX
	VPBROADCASTQ c+48(FP), Y0
	VPADDQ       steps<>(SB), Y0, Y0
	VPBROADCASTQ steps<>+24(SB), Y2
	LOAD_FACTORS
	XORL         R9, R9
	MIX

four:
	VMOVDQU Y1, (SP)
	MIX
	PICK(0); PICK(1); PICK(2); PICK(3)
	ADDQ    $(4*Alias__size), SI
	ADDQ    $16, DI
	JMP     four

done:
	VZEROUPPER
	RET
