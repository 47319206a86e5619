Maximize
 obj: +125 done_t1_d1 +125 done_t1_d2 +125 done_t1_d3 +125 done_t1_d4 +125 done_t1_d5 +125 done_t1_d6
   +125 done_t1_d7 +125 done_t1_d8 +125 done_t1_d9 +125 done_t1_d10 +125 done_t1_d11 +125 done_t1_d12
   +125 done_t1_d13 +125 done_t1_d14 +125 done_t1_d15 +125 done_t1_d16 +125 done_t1_d17 +125 done_t1_d18
   +125 done_t1_d19 +3000 done_t1_d20
Subject To
 progress_t0_d1: -1 work_w0_t0_d1 +1 total_t0_d1 = 0
 effort_t0_d1: -1 total_t0_d1 +10 done_t0_d1 <= 0
 progress_t0_d2: -1 total_t0_d1 +1 total_t0_d2 = 0
 effort_t0_d2: -1 total_t0_d2 +10 done_t0_d2 <= 0
 stays_done_t0_d2: +1 done_t0_d1 -1 done_t0_d2 <= 0
 progress_t0_d3: -1 total_t0_d2 +1 total_t0_d3 = 0
 effort_t0_d3: -1 total_t0_d3 +10 done_t0_d3 <= 0
 stays_done_t0_d3: +1 done_t0_d2 -1 done_t0_d3 <= 0
 progress_t0_d4: -1 total_t0_d3 -1 work_w0_t0_d4 +1 total_t0_d4 = 0
 effort_t0_d4: -1 total_t0_d4 +10 done_t0_d4 <= 0
 stays_done_t0_d4: +1 done_t0_d3 -1 done_t0_d4 <= 0
 progress_t0_d5: -1 total_t0_d4 -1 work_w0_t0_d5 +1 total_t0_d5 = 0
 effort_t0_d5: -1 total_t0_d5 +10 done_t0_d5 <= 0
 stays_done_t0_d5: +1 done_t0_d4 -1 done_t0_d5 <= 0
 progress_t0_d6: -1 total_t0_d5 -1 work_w0_t0_d6 +1 total_t0_d6 = 0
 effort_t0_d6: -1 total_t0_d6 +10 done_t0_d6 <= 0
 stays_done_t0_d6: +1 done_t0_d5 -1 done_t0_d6 <= 0
 progress_t0_d7: -1 total_t0_d6 -1 work_w0_t0_d7 +1 total_t0_d7 = 0
 effort_t0_d7: -1 total_t0_d7 +10 done_t0_d7 <= 0
 stays_done_t0_d7: +1 done_t0_d6 -1 done_t0_d7 <= 0
 progress_t0_d8: -1 total_t0_d7 -1 work_w0_t0_d8 +1 total_t0_d8 = 0
 effort_t0_d8: -1 total_t0_d8 +10 done_t0_d8 <= 0
 stays_done_t0_d8: +1 done_t0_d7 -1 done_t0_d8 <= 0
 progress_t0_d9: -1 total_t0_d8 -1 work_w0_t0_d9 +1 total_t0_d9 = 0
 effort_t0_d9: -1 total_t0_d9 +10 done_t0_d9 <= 0
 stays_done_t0_d9: +1 done_t0_d8 -1 done_t0_d9 <= 0
 progress_t0_d10: -1 total_t0_d9 -1 work_w0_t0_d10 +1 total_t0_d10 = 0
 effort_t0_d10: -1 total_t0_d10 +10 done_t0_d10 <= 0
 stays_done_t0_d10: +1 done_t0_d9 -1 done_t0_d10 <= 0
 progress_t0_d11: -1 total_t0_d10 -1 work_w0_t0_d11 +1 total_t0_d11 = 0
 effort_t0_d11: -1 total_t0_d11 +10 done_t0_d11 <= 0
 stays_done_t0_d11: +1 done_t0_d10 -1 done_t0_d11 <= 0
 progress_t0_d12: -1 total_t0_d11 -1 work_w0_t0_d12 +1 total_t0_d12 = 0
 effort_t0_d12: -1 total_t0_d12 +10 done_t0_d12 <= 0
 stays_done_t0_d12: +1 done_t0_d11 -1 done_t0_d12 <= 0
 progress_t0_d13: -1 total_t0_d12 -1 work_w0_t0_d13 +1 total_t0_d13 = 0
 effort_t0_d13: -1 total_t0_d13 +10 done_t0_d13 <= 0
 stays_done_t0_d13: +1 done_t0_d12 -1 done_t0_d13 <= 0
 progress_t0_d14: -1 total_t0_d13 -1 work_w0_t0_d14 +1 total_t0_d14 = 0
 effort_t0_d14: -1 total_t0_d14 +10 done_t0_d14 <= 0
 stays_done_t0_d14: +1 done_t0_d13 -1 done_t0_d14 <= 0
 progress_t0_d15: -1 total_t0_d14 -1 work_w0_t0_d15 +1 total_t0_d15 = 0
 effort_t0_d15: -1 total_t0_d15 +10 done_t0_d15 <= 0
 stays_done_t0_d15: +1 done_t0_d14 -1 done_t0_d15 <= 0
 progress_t0_d16: -1 total_t0_d15 -1 work_w0_t0_d16 +1 total_t0_d16 = 0
 effort_t0_d16: -1 total_t0_d16 +10 done_t0_d16 <= 0
 stays_done_t0_d16: +1 done_t0_d15 -1 done_t0_d16 <= 0
 progress_t0_d17: -1 total_t0_d16 -1 work_w0_t0_d17 +1 total_t0_d17 = 0
 effort_t0_d17: -1 total_t0_d17 +10 done_t0_d17 <= 0
 stays_done_t0_d17: +1 done_t0_d16 -1 done_t0_d17 <= 0
 progress_t0_d18: -1 total_t0_d17 -1 work_w0_t0_d18 +1 total_t0_d18 = 0
 effort_t0_d18: -1 total_t0_d18 +10 done_t0_d18 <= 0
 stays_done_t0_d18: +1 done_t0_d17 -1 done_t0_d18 <= 0
 progress_t0_d19: -1 total_t0_d18 -1 work_w0_t0_d19 +1 total_t0_d19 = 0
 effort_t0_d19: -1 total_t0_d19 +10 done_t0_d19 <= 0
 stays_done_t0_d19: +1 done_t0_d18 -1 done_t0_d19 <= 0
 progress_t0_d20: -1 total_t0_d19 -1 work_w0_t0_d20 +1 total_t0_d20 = 0
 effort_t0_d20: -1 total_t0_d20 +10 done_t0_d20 <= 0
 stays_done_t0_d20: +1 done_t0_d19 -1 done_t0_d20 <= 0
 progress_t1_d1: -1 work_w1_t1_d1 +1 total_t1_d1 = 0
 effort_t1_d1: -1 total_t1_d1 +2 done_t1_d1 <= 0
 precedence_t0_t1_d1: +1 total_t1_d1 <= 0
 progress_t1_d2: -1 total_t1_d1 -1 work_w1_t1_d2 +1 total_t1_d2 = 0
 effort_t1_d2: -1 total_t1_d2 +2 done_t1_d2 <= 0
 stays_done_t1_d2: +1 done_t1_d1 -1 done_t1_d2 <= 0
 precedence_t0_t1_d2: -2 done_t0_d1 +1 total_t1_d2 <= 0
 progress_t1_d3: -1 total_t1_d2 -1 work_w1_t1_d3 +1 total_t1_d3 = 0
 effort_t1_d3: -1 total_t1_d3 +2 done_t1_d3 <= 0
 stays_done_t1_d3: +1 done_t1_d2 -1 done_t1_d3 <= 0
 precedence_t0_t1_d3: -2 done_t0_d2 +1 total_t1_d3 <= 0
 progress_t1_d4: -1 total_t1_d3 +1 total_t1_d4 = 0
 effort_t1_d4: -1 total_t1_d4 +2 done_t1_d4 <= 0
 stays_done_t1_d4: +1 done_t1_d3 -1 done_t1_d4 <= 0
 precedence_t0_t1_d4: -2 done_t0_d3 +1 total_t1_d4 <= 0
 progress_t1_d5: -1 total_t1_d4 +1 total_t1_d5 = 0
 effort_t1_d5: -1 total_t1_d5 +2 done_t1_d5 <= 0
 stays_done_t1_d5: +1 done_t1_d4 -1 done_t1_d5 <= 0
 precedence_t0_t1_d5: -2 done_t0_d4 +1 total_t1_d5 <= 0
 progress_t1_d6: -1 total_t1_d5 -1 work_w1_t1_d6 +1 total_t1_d6 = 0
 effort_t1_d6: -1 total_t1_d6 +2 done_t1_d6 <= 0
 stays_done_t1_d6: +1 done_t1_d5 -1 done_t1_d6 <= 0
 precedence_t0_t1_d6: -2 done_t0_d5 +1 total_t1_d6 <= 0
 progress_t1_d7: -1 total_t1_d6 -1 work_w1_t1_d7 +1 total_t1_d7 = 0
 effort_t1_d7: -1 total_t1_d7 +2 done_t1_d7 <= 0
 stays_done_t1_d7: +1 done_t1_d6 -1 done_t1_d7 <= 0
 precedence_t0_t1_d7: -2 done_t0_d6 +1 total_t1_d7 <= 0
 progress_t1_d8: -1 total_t1_d7 -1 work_w1_t1_d8 +1 total_t1_d8 = 0
 effort_t1_d8: -1 total_t1_d8 +2 done_t1_d8 <= 0
 stays_done_t1_d8: +1 done_t1_d7 -1 done_t1_d8 <= 0
 precedence_t0_t1_d8: -2 done_t0_d7 +1 total_t1_d8 <= 0
 progress_t1_d9: -1 total_t1_d8 -1 work_w1_t1_d9 +1 total_t1_d9 = 0
 effort_t1_d9: -1 total_t1_d9 +2 done_t1_d9 <= 0
 stays_done_t1_d9: +1 done_t1_d8 -1 done_t1_d9 <= 0
 precedence_t0_t1_d9: -2 done_t0_d8 +1 total_t1_d9 <= 0
 progress_t1_d10: -1 total_t1_d9 -1 work_w1_t1_d10 +1 total_t1_d10 = 0
 effort_t1_d10: -1 total_t1_d10 +2 done_t1_d10 <= 0
 stays_done_t1_d10: +1 done_t1_d9 -1 done_t1_d10 <= 0
 precedence_t0_t1_d10: -2 done_t0_d9 +1 total_t1_d10 <= 0
 progress_t1_d11: -1 total_t1_d10 +1 total_t1_d11 = 0
 effort_t1_d11: -1 total_t1_d11 +2 done_t1_d11 <= 0
 stays_done_t1_d11: +1 done_t1_d10 -1 done_t1_d11 <= 0
 precedence_t0_t1_d11: -2 done_t0_d10 +1 total_t1_d11 <= 0
 progress_t1_d12: -1 total_t1_d11 +1 total_t1_d12 = 0
 effort_t1_d12: -1 total_t1_d12 +2 done_t1_d12 <= 0
 stays_done_t1_d12: +1 done_t1_d11 -1 done_t1_d12 <= 0
 precedence_t0_t1_d12: -2 done_t0_d11 +1 total_t1_d12 <= 0
 progress_t1_d13: -1 total_t1_d12 +1 total_t1_d13 = 0
 effort_t1_d13: -1 total_t1_d13 +2 done_t1_d13 <= 0
 stays_done_t1_d13: +1 done_t1_d12 -1 done_t1_d13 <= 0
 precedence_t0_t1_d13: -2 done_t0_d12 +1 total_t1_d13 <= 0
 progress_t1_d14: -1 total_t1_d13 -1 work_w1_t1_d14 +1 total_t1_d14 = 0
 effort_t1_d14: -1 total_t1_d14 +2 done_t1_d14 <= 0
 stays_done_t1_d14: +1 done_t1_d13 -1 done_t1_d14 <= 0
 precedence_t0_t1_d14: -2 done_t0_d13 +1 total_t1_d14 <= 0
 progress_t1_d15: -1 total_t1_d14 -1 work_w1_t1_d15 +1 total_t1_d15 = 0
 effort_t1_d15: -1 total_t1_d15 +2 done_t1_d15 <= 0
 stays_done_t1_d15: +1 done_t1_d14 -1 done_t1_d15 <= 0
 precedence_t0_t1_d15: -2 done_t0_d14 +1 total_t1_d15 <= 0
 progress_t1_d16: -1 total_t1_d15 -1 work_w1_t1_d16 +1 total_t1_d16 = 0
 effort_t1_d16: -1 total_t1_d16 +2 done_t1_d16 <= 0
 stays_done_t1_d16: +1 done_t1_d15 -1 done_t1_d16 <= 0
 precedence_t0_t1_d16: -2 done_t0_d15 +1 total_t1_d16 <= 0
 progress_t1_d17: -1 total_t1_d16 -1 work_w1_t1_d17 +1 total_t1_d17 = 0
 effort_t1_d17: -1 total_t1_d17 +2 done_t1_d17 <= 0
 stays_done_t1_d17: +1 done_t1_d16 -1 done_t1_d17 <= 0
 precedence_t0_t1_d17: -2 done_t0_d16 +1 total_t1_d17 <= 0
 progress_t1_d18: -1 total_t1_d17 -1 work_w1_t1_d18 +1 total_t1_d18 = 0
 effort_t1_d18: -1 total_t1_d18 +2 done_t1_d18 <= 0
 stays_done_t1_d18: +1 done_t1_d17 -1 done_t1_d18 <= 0
 precedence_t0_t1_d18: -2 done_t0_d17 +1 total_t1_d18 <= 0
 progress_t1_d19: -1 total_t1_d18 -1 work_w1_t1_d19 +1 total_t1_d19 = 0
 effort_t1_d19: -1 total_t1_d19 +2 done_t1_d19 <= 0
 stays_done_t1_d19: +1 done_t1_d18 -1 done_t1_d19 <= 0
 precedence_t0_t1_d19: -2 done_t0_d18 +1 total_t1_d19 <= 0
 progress_t1_d20: -1 total_t1_d19 -1 work_w1_t1_d20 +1 total_t1_d20 = 0
 effort_t1_d20: -1 total_t1_d20 +2 done_t1_d20 <= 0
 stays_done_t1_d20: +1 done_t1_d19 -1 done_t1_d20 <= 0
 precedence_t0_t1_d20: -2 done_t0_d19 +1 total_t1_d20 <= 0
 one_task_w0_d1: +1 work_w0_t0_d1 <= 1
 one_task_w0_d4: +1 work_w0_t0_d4 <= 1
 one_task_w0_d5: +1 work_w0_t0_d5 <= 1
 one_task_w0_d6: +1 work_w0_t0_d6 <= 1
 one_task_w0_d7: +1 work_w0_t0_d7 <= 1
 one_task_w0_d8: +1 work_w0_t0_d8 <= 1
 one_task_w0_d9: +1 work_w0_t0_d9 <= 1
 one_task_w0_d10: +1 work_w0_t0_d10 <= 1
 one_task_w0_d11: +1 work_w0_t0_d11 <= 1
 one_task_w0_d12: +1 work_w0_t0_d12 <= 1
 one_task_w0_d13: +1 work_w0_t0_d13 <= 1
 one_task_w0_d14: +1 work_w0_t0_d14 <= 1
 one_task_w0_d15: +1 work_w0_t0_d15 <= 1
 one_task_w0_d16: +1 work_w0_t0_d16 <= 1
 one_task_w0_d17: +1 work_w0_t0_d17 <= 1
 one_task_w0_d18: +1 work_w0_t0_d18 <= 1
 one_task_w0_d19: +1 work_w0_t0_d19 <= 1
 one_task_w0_d20: +1 work_w0_t0_d20 <= 1
 one_task_w1_d1: +1 work_w1_t1_d1 <= 1
 one_task_w1_d2: +1 work_w1_t1_d2 <= 1
 one_task_w1_d3: +1 work_w1_t1_d3 <= 1
 one_task_w1_d6: +1 work_w1_t1_d6 <= 1
 one_task_w1_d7: +1 work_w1_t1_d7 <= 1
 one_task_w1_d8: +1 work_w1_t1_d8 <= 1
 one_task_w1_d9: +1 work_w1_t1_d9 <= 1
 one_task_w1_d10: +1 work_w1_t1_d10 <= 1
 one_task_w1_d14: +1 work_w1_t1_d14 <= 1
 one_task_w1_d15: +1 work_w1_t1_d15 <= 1
 one_task_w1_d16: +1 work_w1_t1_d16 <= 1
 one_task_w1_d17: +1 work_w1_t1_d17 <= 1
 one_task_w1_d18: +1 work_w1_t1_d18 <= 1
 one_task_w1_d19: +1 work_w1_t1_d19 <= 1
 one_task_w1_d20: +1 work_w1_t1_d20 <= 1
Bounds
 0 <= total_t0_d1 <= 10
 0 <= total_t0_d2 <= 10
 0 <= total_t0_d3 <= 10
 0 <= total_t0_d4 <= 10
 0 <= total_t0_d5 <= 10
 0 <= total_t0_d6 <= 10
 0 <= total_t0_d7 <= 10
 0 <= total_t0_d8 <= 10
 0 <= total_t0_d9 <= 10
 0 <= total_t0_d10 <= 10
 0 <= total_t0_d11 <= 10
 0 <= total_t0_d12 <= 10
 0 <= total_t0_d13 <= 10
 0 <= total_t0_d14 <= 10
 0 <= total_t0_d15 <= 10
 0 <= total_t0_d16 <= 10
 0 <= total_t0_d17 <= 10
 0 <= total_t0_d18 <= 10
 0 <= total_t0_d19 <= 10
 0 <= total_t0_d20 <= 10
 0 <= total_t1_d1 <= 2
 0 <= total_t1_d2 <= 2
 0 <= total_t1_d3 <= 2
 0 <= total_t1_d4 <= 2
 0 <= total_t1_d5 <= 2
 0 <= total_t1_d6 <= 2
 0 <= total_t1_d7 <= 2
 0 <= total_t1_d8 <= 2
 0 <= total_t1_d9 <= 2
 0 <= total_t1_d10 <= 2
 0 <= total_t1_d11 <= 2
 0 <= total_t1_d12 <= 2
 0 <= total_t1_d13 <= 2
 0 <= total_t1_d14 <= 2
 0 <= total_t1_d15 <= 2
 0 <= total_t1_d16 <= 2
 0 <= total_t1_d17 <= 2
 0 <= total_t1_d18 <= 2
 0 <= total_t1_d19 <= 2
 0 <= total_t1_d20 <= 2
Binary
 work_w0_t0_d1
 done_t0_d1
 done_t0_d2
 done_t0_d3
 work_w0_t0_d4
 done_t0_d4
 work_w0_t0_d5
 done_t0_d5
 work_w0_t0_d6
 done_t0_d6
 work_w0_t0_d7
 done_t0_d7
 work_w0_t0_d8
 done_t0_d8
 work_w0_t0_d9
 done_t0_d9
 work_w0_t0_d10
 done_t0_d10
 work_w0_t0_d11
 done_t0_d11
 work_w0_t0_d12
 done_t0_d12
 work_w0_t0_d13
 done_t0_d13
 work_w0_t0_d14
 done_t0_d14
 work_w0_t0_d15
 done_t0_d15
 work_w0_t0_d16
 done_t0_d16
 work_w0_t0_d17
 done_t0_d17
 work_w0_t0_d18
 done_t0_d18
 work_w0_t0_d19
 done_t0_d19
 work_w0_t0_d20
 done_t0_d20
 work_w1_t1_d1
 done_t1_d1
 work_w1_t1_d2
 done_t1_d2
 work_w1_t1_d3
 done_t1_d3
 done_t1_d4
 done_t1_d5
 work_w1_t1_d6
 done_t1_d6
 work_w1_t1_d7
 done_t1_d7
 work_w1_t1_d8
 done_t1_d8
 work_w1_t1_d9
 done_t1_d9
 work_w1_t1_d10
 done_t1_d10
 done_t1_d11
 done_t1_d12
 done_t1_d13
 work_w1_t1_d14
 done_t1_d14
 work_w1_t1_d15
 done_t1_d15
 work_w1_t1_d16
 done_t1_d16
 work_w1_t1_d17
 done_t1_d17
 work_w1_t1_d18
 done_t1_d18
 work_w1_t1_d19
 done_t1_d19
 work_w1_t1_d20
 done_t1_d20
End
