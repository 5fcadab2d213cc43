#include "go_asm.h"
#include "textflag.h"

// siftAVX2 equals siftGo in sift.go, four paths at a time.
//
// func siftAVX2(s *Sieve)
TEXT ·siftAVX2(SB), NOSPLIT, $0-8
	MOVQ         s+0(FP), DX
	MOVQ         Sieve_Stride(DX), BX
	SHLQ         $3, BX
	MOVQ         Sieve_Income(DX), R8
	MOVQ         (Sieve_Income+8)(DX), CX
	DECQ         CX
	VBROADCASTSD Sieve_Weight(DX), Y0
	VBROADCASTSD Sieve_Danger(DX), Y1
	VPCMPEQQ     Y10, Y10, Y10
	VPSRLQ       $63, Y10, Y10
	XORQ         R9, R9                   // the first of the four paths

paths:
	MOVQ         Sieve_Spent(DX), R10
	LEAQ         (R10)(R9*8), R10
	MOVQ         R10, SI
	VBROADCASTSD Sieve_Floor(DX), Y2
	XORQ         AX, AX

lowest:
	VBROADCASTSD 8(R8)(AX*8), Y3
	VFNMADD231PD (SI), Y0, Y3
	VMINPD       Y3, Y2, Y2
	ADDQ         BX, SI
	INCQ         AX
	CMPQ         AX, CX
	JL           lowest

	MOVQ    Sieve_Lows(DX), DI
	VMOVUPD Y2, (DI)(R9*8)
	VMAXPD  Y2, Y1, Y4         // the level to watch
	MOVQ    Sieve_Flags(DX), DI
	LEAQ    (DI)(R9*8), DI
	XORQ    AX, AX

word:
	VPXOR   Y5, Y5, Y5
	VMOVDQA Y10, Y6
	LEAQ    64(AX), R11
	CMPQ    R11, CX
	CMOVQGT CX, R11

cell:
	VMOVUPD      (R10), Y7
	VBROADCASTSD (R8)(AX*8), Y8
	VBROADCASTSD 8(R8)(AX*8), Y9
	VFNMADD231PD Y7, Y0, Y8
	VFNMADD231PD Y7, Y0, Y9
	VCMPPD       $1, Y4, Y8, Y8
	VCMPPD       $1, Y1, Y9, Y9
	VPAND        Y6, Y8, Y8
	VPOR         Y8, Y5, Y5
	VBLENDVPD    Y9, Y2, Y4, Y4
	VPADDQ       Y6, Y6, Y6
	ADDQ         BX, R10
	INCQ         AX
	CMPQ         AX, R11
	JL           cell

	VMOVDQU Y5, (DI)
	ADDQ    BX, DI
	CMPQ    AX, CX
	JL      word
	ADDQ    $4, R9
	CMPQ    R9, (Sieve_Lows+8)(DX)
	JL      paths
	VZEROUPPER
	RET
