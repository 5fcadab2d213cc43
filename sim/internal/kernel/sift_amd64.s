#include "go_asm.h"
#include "textflag.h"

// The kernels equal siftGo in sift.go, for so many paths at a time. They differ in the width of their
// registers, and in how they FLAG a cell: if both worst and bound are below watch. That also moves
// watch to low where the cell's end, which is the next start, is below danger.
#define SIFT(paths, FLAG, weight, danger, low, other, watch, flags, bit, spent, worst, start, one, steep, bound) \
	MOVQ         Sieve_Stride(DX), BX          \
	SHLQ         $3, BX                        \
	MOVQ         Sieve_Income(DX), R8          \
	MOVQ         (Sieve_Income+8)(DX), CX      \
	DECQ         CX                            \
	MOVQ         Sieve_Shortfalls(DX), R12     \
	MOVQ         Sieve_Depths(DX), R13         \
	SUBQ         Sieve_Spent(DX), R13          \
	VBROADCASTSD Sieve_Weight(DX), weight      \
	VBROADCASTSD Sieve_Danger(DX), danger      \
	VBROADCASTSD Sieve_Steepness(DX), steep    \
	VPBROADCASTQ lowestBit<>(SB), one          \
	XORQ         R9, R9                        \
group:                                         \
	MOVQ         Sieve_Spent(DX), R10          \
	LEAQ         (R10)(R9*8), R10              \
	MOVQ         R10, SI                       \
	VBROADCASTSD Sieve_Floor(DX), low          \
	VMOVAPD      low, other                    \
	XORQ         AX, AX                        \
lowest:                                        \
	VBROADCASTSD 8(R8)(AX*8), start            \
	VFNMADD231PD (SI), weight, start           \
	VMINPD       start, other, start           \
	VMOVAPD      low, other                    \
	VMOVAPD      start, low                    \
	ADDQ         BX, SI                        \
	INCQ         AX                            \
	CMPQ         AX, CX                        \
	JL           lowest                        \
	VMINPD       other, low, low               \
	MOVQ         Sieve_Lows(DX), DI            \
	VMOVUPD      low, (DI)(R9*8)               \
	VMAXPD       low, danger, watch            \
	VBROADCASTSD (R8), start                   \
	MOVQ         Sieve_Flags(DX), DI           \
	LEAQ         (DI)(R9*8), DI                \
	XORQ         AX, AX                        \
word:                                          \
	VXORPD       flags, flags, flags           \
	VMOVAPD      one, bit                      \
	LEAQ         64(AX), R11                   \
	CMPQ         R11, CX                       \
	CMOVQGT      CX, R11                       \
cell:                                          \
	VMOVUPD      (R10), spent                  \
	VBROADCASTSD (R8)(AX*8), worst             \
	VFNMADD231PD spent, weight, worst          \
	VFMADD231PD  (R10)(R13*1), steep, start    \
	VBROADCASTSD (R12)(AX*8), bound            \
	VSUBPD       bound, start, bound           \
	VMAXPD       bound, worst, worst           \
	VBROADCASTSD 8(R8)(AX*8), start            \
	VFNMADD231PD spent, weight, start          \
	FLAG                                       \
	VPADDQ       bit, bit, bit                 \
	ADDQ         BX, R10                       \
	INCQ         AX                            \
	CMPQ         AX, R11                       \
	JL           cell                          \
	VMOVUPD      flags, (DI)                   \
	ADDQ         BX, DI                        \
	CMPQ         AX, CX                        \
	JL           word                          \
	ADDQ         $paths, R9                    \
	CMPQ         R9, (Sieve_Lows+8)(DX)        \
	JL           group                         \
	VZEROUPPER

DATA lowestBit<>+0(SB)/8, $1
GLOBL lowestBit<>(SB), RODATA|NOPTR, $8

#define FLAG4 \
	VCMPPD    $1, Y4, Y8, Y8   \
	VCMPPD    $1, Y1, Y9, Y12  \
	VPAND     Y6, Y8, Y8       \
	VPOR      Y8, Y5, Y5       \
	VBLENDVPD Y12, Y2, Y4, Y4

// func siftAVX2(s *Sieve)
TEXT ·siftAVX2(SB), NOSPLIT, $0-8
	MOVQ s+0(FP), DX
	SIFT(4, FLAG4, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)
	RET

#define FLAG8 \
	VCMPPD  $1, Z4, Z8, K1 \
	VCMPPD  $1, Z1, Z9, K2 \
	VPORQ   Z6, Z5, K1, Z5 \
	VMOVAPD Z2, K2, Z4

// func siftAVX512(s *Sieve)
TEXT ·siftAVX512(SB), NOSPLIT, $0-8
	MOVQ s+0(FP), DX
	SIFT(8, FLAG8, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12)
	RET
