Maximize
 obj: +3625 done_t1_d15
Subject To
 stays_done_t0_d13: +1 done_t0_d12 -1 done_t0_d13 <= 0
 progress_t0_d1: -1 work_t0_d1 +1 total_t0_d1 = 0
 progress_t0_d2: -1 total_t0_d1 -1 work_t0_d2 +1 total_t0_d2 = 0
 progress_t0_d3: -1 total_t0_d2 -1 work_t0_d3 +1 total_t0_d3 = 0
 progress_t0_d4: -1 total_t0_d3 -1 work_t0_d4 +1 total_t0_d4 = 0
 progress_t0_d5: -1 total_t0_d4 -1 work_t0_d5 +1 total_t0_d5 = 0
 progress_t0_d6: -1 total_t0_d5 -1 work_t0_d6 +1 total_t0_d6 = 0
 progress_t0_d7: -1 total_t0_d6 -1 work_t0_d7 +1 total_t0_d7 = 0
 progress_t0_d8: -1 total_t0_d7 -1 work_t0_d8 +1 total_t0_d8 = 0
 progress_t0_d9: -1 total_t0_d8 -1 work_t0_d9 +1 total_t0_d9 = 0
 progress_t0_d10: -1 total_t0_d9 -1 work_t0_d10 +1 total_t0_d10 = 0
 progress_t0_d11: -1 total_t0_d10 -1 work_t0_d11 +1 total_t0_d11 = 0
 progress_t0_d12: -1 total_t0_d11 -1 work_t0_d12 +1 total_t0_d12 = 0
 effort_t0_d12: +10 done_t0_d12 -1 total_t0_d12 <= 0
 progress_t0_d13: -1 total_t0_d12 -1 work_t0_d13 +1 total_t0_d13 = 0
 effort_t0_d13: +10 done_t0_d13 -1 total_t0_d13 <= 0
 lag_t0_t1_d15: -1 done_t0_d13 +1 done_t1_d15 <= 0
 progress_t1_d13: -1 work_t1_d13 +1 total_t1_d13 = 0
 precedence_t0_t1_d13: -2 done_t0_d12 +1 total_t1_d13 <= 0
 progress_t1_d14: -1 total_t1_d13 -1 work_t1_d14 +1 total_t1_d14 = 0
 precedence_t0_t1_d14: -2 done_t0_d13 +1 total_t1_d14 <= 0
 progress_t1_d15: -1 total_t1_d14 -1 work_t1_d15 +1 total_t1_d15 = 0
 effort_t1_d15: +2 done_t1_d15 -1 total_t1_d15 <= 0
 precedence_t0_t1_d15: -2 done_t0_d13 +1 total_t1_d15 <= 0
 capacity_s0_d1: +1 work_t0_d1 <= 1
 capacity_s0_d2: +1 work_t0_d2 <= 0
 capacity_s0_d3: +1 work_t0_d3 <= 0
 capacity_s0_d4: +1 work_t0_d4 <= 1
 capacity_s0_d5: +1 work_t0_d5 <= 1
 capacity_s0_d6: +1 work_t0_d6 <= 1
 capacity_s0_d7: +1 work_t0_d7 <= 1
 capacity_s0_d8: +1 work_t0_d8 <= 1
 capacity_s0_d9: +1 work_t0_d9 <= 1
 capacity_s0_d10: +1 work_t0_d10 <= 1
 capacity_s0_d11: +1 work_t0_d11 <= 1
 capacity_s0_d12: +1 work_t0_d12 <= 1
 capacity_s0_d13: +1 work_t0_d13 <= 1
 capacity_s1_d13: +1 work_t1_d13 <= 0
 capacity_s1_d14: +1 work_t1_d14 <= 1
 capacity_s1_d15: +1 work_t1_d15 <= 1
Bounds
 0 <= work_t0_d1 <= 1
 0 <= total_t0_d1 <= 10
 0 <= work_t0_d2 <= 0
 0 <= total_t0_d2 <= 10
 0 <= work_t0_d3 <= 0
 0 <= total_t0_d3 <= 10
 0 <= work_t0_d4 <= 1
 0 <= total_t0_d4 <= 10
 0 <= work_t0_d5 <= 1
 0 <= total_t0_d5 <= 10
 0 <= work_t0_d6 <= 1
 0 <= total_t0_d6 <= 10
 0 <= work_t0_d7 <= 1
 0 <= total_t0_d7 <= 10
 0 <= work_t0_d8 <= 1
 0 <= total_t0_d8 <= 10
 0 <= work_t0_d9 <= 1
 0 <= total_t0_d9 <= 10
 0 <= work_t0_d10 <= 1
 0 <= total_t0_d10 <= 10
 0 <= work_t0_d11 <= 1
 0 <= total_t0_d11 <= 10
 0 <= work_t0_d12 <= 1
 0 <= total_t0_d12 <= 10
 0 <= work_t0_d13 <= 1
 0 <= total_t0_d13 <= 10
 0 <= work_t1_d13 <= 0
 0 <= total_t1_d13 <= 2
 0 <= work_t1_d14 <= 1
 0 <= total_t1_d14 <= 2
 0 <= work_t1_d15 <= 1
 0 <= total_t1_d15 <= 2
Binary
 done_t0_d12
 done_t0_d13
 done_t1_d15
End
