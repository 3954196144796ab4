//go:build !purego && !race

#include "textflag.h"

// func prefetchSlots(table []uint32, hashes []uint64, shift uint)
TEXT ·prefetchSlots(SB), NOSPLIT, $0-56
	MOVQ table_base+0(FP), DI
	MOVQ hashes_base+24(FP), SI
	MOVQ hashes_len+32(FP), DX
	MOVQ shift+48(FP), CX
	TESTQ DX, DX
	JZ   done

next:
	MOVQ       (SI), AX
	SHRQ       CX, AX
	SHLQ       $5, AX
	PREFETCHT0 (DI)(AX*1)
	ADDQ       $8, SI
	DECQ       DX
	JNZ        next

done:
	RET

// func prefetchAll(addresses []*uint64)
TEXT ·prefetchAll(SB), NOSPLIT, $0-24
	MOVQ addresses_base+0(FP), SI
	MOVQ addresses_len+8(FP), DX
	TESTQ DX, DX
	JZ   done

next:
	MOVQ       (SI), AX
	PREFETCHT0 (AX)
	ADDQ       $8, SI
	DECQ       DX
	JNZ        next

done:
	RET

// func prefetchOwned(table []uint32, hashes []uint64, shift uint)
TEXT ·prefetchOwned(SB), NOSPLIT, $0-56
	MOVQ  table_base+0(FP), DI
	MOVQ  hashes_base+24(FP), SI
	MOVQ  hashes_len+32(FP), DX
	MOVQ  shift+48(FP), CX
	TESTQ DX, DX
	JZ    done

next:
	MOVQ (SI), AX
	SHRQ CX, AX
	SHLQ $5, AX
	ADDQ DI, AX
	BYTE $0x0f; BYTE $0x0d; BYTE $0x08 // PREFETCHW (AX), which the assembler lacks
	ADDQ $8, SI
	DECQ DX
	JNZ  next

done:
	RET
