"""Programs on which the engine disagreed with the evaluator in tests/reference, and their kin.

Each expected value is worked out from docs/costs.md, in the comment beside it.
"""

import pytest

from tests.interpreter.running import failure, outputs, run


def cost(text, inputs=None, **options):
    found = run(text, inputs, **options).cost
    return found.time, found.work


def test_the_value_of_a_single_point_range_is_computed_once():
    # One reduction of 4 members takes 2 steps and 3 work, and the assignment 1 and 1.
    text = "Input: set S\nfor i = min(S) pardo x := i"
    assert cost(text, {"S": [2, 3, 5, 7]}) == (3, 4)


def test_a_call_in_a_single_point_range_has_its_effect_once():
    text = """
        Input: A[1..n]
        Output: A
        procedure Next()
            A[1] := A[1] + 1
            return A[1]
        for i = Next() pardo A[i] := 7
    """
    assert outputs(text, {"A": [1, 0, 0]})["A"] == [2, 7, 0]


def test_keeping_a_collective_of_a_shared_array_is_no_copy():
    # The assignment has width 2, and each processor's prefix of 4 takes 4 steps and 6 work.
    text = "Input: A[1..n]\nfor 1 ≤ i ≤ 2 pardo T := prefix_sum(A)"
    assert cost(text, {"A": [1, 2, 3, 4]}, model="crew") == (5, 14)


def test_assigning_a_private_array_needs_no_simulated_write():
    text = "Input: A[1..n]\nOutput:\nModel: CRCW priority\nfor 1 ≤ i ≤ n pardo T := A"
    result = run(text, {"A": [1, 2, 3]}, model="crew", simulate=True)
    assert (result.cost.simulated.time, result.cost.time) == (0, 2)


def test_a_set_that_a_simulated_read_has_fetched_is_not_broadcast_again():
    # The reduction of N[1] by two processors takes 1 step and 2 work. The assignment has width 4.
    text = """
        Input: family N[1..n]
        for 1 ≤ i ≤ n, 1 ≤ j ≤ 2 pardo x := sum(N[i])
    """
    result = run(text, {"N": [[1, 2], []]}, model="erew", simulate=True)
    spent, simulated = result.cost, result.cost.simulated
    assert (spent.time - simulated.time, spent.work - simulated.work) == (2, 6)


def test_a_very_wide_private_array_of_one_processor_among_many():
    text = """
        Output: x
        for 1 ≤ i ≤ 4 pardo
            if i = 4 then
                local T
                for 1 ≤ j, k ≤ 4 pardo T[j * 10^9, k * 10^9] := j
                x := sum(T)
    """
    assert outputs(text)["x"] == 4 * (1 + 2 + 3 + 4)


def test_the_sum_rule_leaves_a_cell_with_one_writer_alone():
    text = """
        Input: X[1..n], P[1..n]
        Output: B
        for 1 ≤ i ≤ n pardo B[P[i]] := X[i]
    """
    inputs = {"X": [3, 4, None], "P": [1, 1, 2]}
    assert outputs(text, inputs, model="crcw-sum")["B"] == [7, None]


@pytest.mark.parametrize("model", ["crcw-max", "crcw-min"])
def test_the_max_and_min_rules_do_not_order_nil(model):
    text = "Input: X[1..n]\nOutput: x\nfor 1 ≤ i ≤ n pardo x := X[i]"
    assert failure(text, {"X": [1, None]}, model=model).code == "type"
    assert outputs(text, {"X": [None, None]}, model=model)["x"] is None


@pytest.mark.parametrize(
    "sum_of_row", ["sum{M[i, j] : 1 ≤ j ≤ n}", "M[i, 1] + … + M[i, n]", "Last(i)"]
)
def test_a_fraction_in_one_sum_rounds_no_integer_of_another(sum_of_row):
    text = f"""
        Input: M[1..n, 1..n]
        Output: B
        procedure Last(i)
            for 1 ≤ j ≤ n pardo R[j] := M[i, j]
            T := prefix_sum(R)
            return T[n]
        for 1 ≤ i ≤ n pardo B[i] := {sum_of_row}
    """
    assert outputs(text, {"M": [[2**62, 1], [0.5, 1]]})["B"] == [2**62 + 1, 1.5]


def test_one_shared_variable_stays_known_when_another_processors_does_not():
    # The x of i = 1 is computed from a constant, and only its readers are more than one.
    text = """
        Input: A[1..n]
        Output: B
        procedure Pick(i)
            if i = 1 then return 5
            return A[i]
        for 1 ≤ i ≤ 2 pardo
            x := 0
            for j = 1 pardo x := Pick(i)
            for i ≤ k ≤ 2 pardo B[i, k] := x
    """
    assert outputs(text, {"A": [0, 9]})["B"] == [[5, 5], [None, 9]]


def test_sets_are_compared_at_a_price_beside_a_processor_that_holds_infinity():
    # Each statement has width 2. The first holds a step and a reduction of 1 item, and the second
    # the merge of two sets of 2, which is a prefix of 4: 4 steps and 6 work.
    text = """
        for 1 ≤ i ≤ 2 pardo
            x := min{{1, 3} : i < j ≤ 2}
            y := x > {1, 2}
    """
    assert cost(text, model="crew") == (2 + 1 + 4, 4 + 1 + 6)


def test_a_number_in_memory_conflicts_beside_a_processor_that_holds_a_set():
    text = """
        Input: A[1..n]
        for 1 ≤ i ≤ 2 pardo
            if i = 1 then x := A[1] else x := {1}
            for 1 ≤ j ≤ 2 pardo y := x
    """
    error = failure(text, {"A": [4]})
    assert (error.code, error.processors) == ("read-conflict", [{"i": 1, "j": j} for j in (1, 2)])


def test_a_known_value_stays_known_beside_a_processor_that_holds_a_set():
    text = """
        procedure Pick(i)
            if i = 1 then return nil
            return {i}
        for 1 ≤ i ≤ 2 pardo
            x := Pick(i)
            for 1 ≤ j ≤ 2 pardo y := x
    """
    assert run(text).needs == "erew"


def test_a_conflict_among_the_terms_of_a_prefix_names_the_terms():
    text = "Input: M[1..n, 1..n]\nh := M[1, 1]\nx := M[h, 1] + … + M[h, n]"
    assert failure(text, {"M": [[1, 2], [3, 4]]}).processors == [{"term": 1}, {"term": 2}]


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ("9223372036854775807 < j ≤ i", [0, 0]),
        ("2^62 + i ≤ j ≤ -2^62 - 9", [0, 0]),
        ("X[i] ≤ j ≤ 2^62 + 2", [3, 0]),
        ("j = 2^62 + 1 downto X[i]", [2, 0]),
        ("∞ ≤ j ≤ X[i]", [0, 0]),
    ],
)
def test_a_range_with_far_bounds_holds_the_integers_between_them(span, expected):
    text = f"Input: X[1..n]\nOutput: B\nfor 1 ≤ i ≤ n pardo B[i] := sum{{1 : {span}}}"
    assert outputs(text, {"X": [2**62, "inf"]})["B"] == expected


def test_a_prefix_needs_every_partial_sum_to_fit_and_a_reduction_only_the_total():
    text = "Input: B[1..n]\nOutput: x\nfor 1 ≤ i ≤ {} pardo x := B[1] + … + B[n]"
    inputs = {"B": [2**62, 2**62, -5]}
    assert outputs(text.format(1), inputs, model="crcw")["x"] == 2**63 - 5
    assert failure(text.format(2), inputs, model="crcw").code == "overflow"


def test_each_target_is_checked_when_its_turn_to_be_written_comes():
    text = "Input: A[1..n]\nOutput: x\nfor 1 ≤ i ≤ n pardo {} := i, i"
    assert failure(text.format("x, A[0]"), {"A": [1, 2]}).code == "write-conflict"
    assert failure(text.format("A[0], x"), {"A": [1, 2]}).code == "out-of-range"


def test_the_only_active_processor_numbers_the_nodes_of_its_range_for_free():
    text = """
        Input: A[1..n]
        for j = 1 to 2 where A[j] = 1 pardo
            for i = 1 to 4 pardo T[i] := new Node
    """
    # The filter has width 2, and the assignment 4.
    assert cost(text, {"A": [0, 1]}, model="crew") == (2, 6)


@pytest.mark.parametrize("change", ["B[1] += Stop()", "B[2] += 1", "add 1 to B[2]"])
def test_a_change_races_from_when_it_takes_the_old_value(change):
    # The first never gets to write, and the others find no old value.
    text = f"""
        procedure Stop()
            halt
        B[1] := 0
        in parallel do
            {change}
            B[1], B[2] := 1, 1
    """
    assert failure(text).code == "race"


def test_a_row_and_an_empty_vector_are_unlike_arguments():
    text = """
        Input: M[1..2, 1..2], A[1..n]
        Output: y
        procedure F(X)
            global y
            y := 1
        y := 0
        spawn F({})
        spawn F([a ∈ A | a < 0])
    """
    # Writes at one reference are left to the model only if the two calls are one.
    inputs = {"M": [[1, 2], [3, 4]], "A": [1]}
    assert outputs(text.format("A[1..1]"), inputs, model="crcw")["y"] == 1
    assert failure(text.format("M[1, 1..2]"), inputs, model="crcw").code == "race"


@pytest.mark.parametrize(("second", "steps"), [("S", 3), ("T", 2), ("U", 2), ("{1}", 2)])
def test_calls_in_lock_step_share_a_set_only_if_they_name_one_variable(second, steps):
    text = f"""
        Input: set S, set T
        procedure F(X)
            y := X
        U := S
        for i = 1 to 4 pardo
            spawn F(S)
            spawn F({second})
    """
    # Two assignments, and a broadcast of S to all 8 calls, or to the 4 that name it.
    assert cost(text, {"S": [1], "T": [1]})[0] == 2 + steps


def test_news_from_the_second_of_two_like_branches_dates_from_its_end():
    text = """
        Input: A[1..n]
        procedure F(d)
            if d = 0 then return 0
            for h = 1 to 2 pardo
                if h = 1 then y := F(0) + A[1] else y := F(0) + A[1]
                for i = 1 to 63 + y pardo T[h, i] := 0
        F(1)
    """
    # Two tests, and two sides of 2 steps each, whose times add since both read A[1]. Only then
    # does y begin its 6 steps to 64 processors, which take one more.
    assert cost(text, {"A": [1]})[0] == 2 + 4 + 6 + 1


def test_equal_slices_in_a_term_make_one_prefix():
    text = """
        Input: A[1..n]
        procedure F(X, i)
            return X[1] + … + X[i]
        for i = 1 to 4 pardo B[i] := F(A[1..4], i)
    """
    # The assignment and the terms have width 4, and one prefix of 4 takes 4 steps and 6 work.
    assert cost(text, {"A": [1, 2, 3, 4]}) == (6, 14)


def test_slices_of_arrays_of_their_own_need_no_sort_in_a_joint_call():
    text = """
        procedure F(X)
            for j = 1 to 2 pardo y := sum(X[1..2])
        for i = 1 to 2 pardo
            spawn F([i, i])
            spawn F([i, 0])
    """
    # Each strand lists its array, side by side. Then an assignment, one step to hand each cell to
    # its two readers, and one to add.
    assert cost(text, {})[0] == 1 + 3


def test_a_race_is_reported_though_two_strands_failed_before_it():
    text = """
        Input: A[1..n]
        y := 0; B[1] := 0
        in parallel do
            x := B[2]
            z := y + A[n + 1]
            y := 1
    """
    assert failure(text, {"A": [1]}).code == "race"


def test_false_is_not_counted_beside_other_kinds():
    text = """
        Output: R, x
        for i = 1 to 2 pardo R[i] := count{(j > 2 if i = 1 else j) : 1 ≤ j ≤ 3}
        x := count([false, 0, nil, true])
    """
    # Only 3 is above 2. The numbers 1, 2 and 3 all count, and so does all but false.
    assert outputs(text) == {"R": [1, 3], "x": 3}


def test_a_pair_of_sets_with_no_pair_among_its_edges_is_a_plain_tuple():
    assert outputs("Output: x\nx := |(∅, {1, 2})|") == {"x": 2}


def test_a_pardo_that_comes_round_again_heeds_new_bounds_and_news():
    text = """
        Input: A[1..n]
        m := 4
        for r = 1 to 4 do
            for i = 1 to m pardo B[i] := r
            if r = 2 then m := 8
            if r = 3 then m := A[1]
    """
    # Four pardos, eight tests and three assignments. The last m has the same value as the one
    # before, but is news: its 8 processors wait for all 3 rounds of a broadcast.
    assert cost(text, {"A": [8]}) == (4 + 8 + 3 + 3, (4 + 4 + 8 + 8) + 8 + 3 + 7)


def test_a_check_that_writes_pays_for_the_interval_of_each_processor():
    text = """
        Input: A[1..n]
        procedure F(i)
            A[i] := |{1, …, 4}|
            return true
        for i = 1 to 3 pardo assert F(i)
    """
    # Each of the three has an assignment, and a prefix of 4 with 6 work. One processor does it all.
    assert cost(text, {"A": [0, 0, 0]}) == (3 * 7, 3 * 7)


def test_an_empty_part_of_a_row_needs_that_row():
    text = "Input: M[1..n, 1..n]\nOutput: s\ns := sum(M[{}, 9..n])"
    assert outputs(text.format(1), {"M": [[5]]}) == {"s": 0}
    assert failure(text.format(2), {"M": [[5]]}).code == "out-of-range"


def test_rivals_may_return_a_slice_that_has_yet_to_be_written():
    text = """
        Output: k
        procedure F(T)
            for j = 1 to 2 pardo return T[2 + j div 9..3]
        B[1] := 0
        k := |F(B)|
    """
    assert outputs(text, model="crcw") == {"k": 2}


def test_an_array_that_a_call_fills_starts_with_no_cells():
    text = """
        Output: x
        procedure Fill(T, k)
            T[1] := k + 5
        Fill(B, {})
        x := B[1]
    """
    assert outputs(text.format("sum(B[1..0])")) == {"x": 5}
    assert failure(text.format("sum(B[1..3])")).code == "out-of-range"


def test_processors_that_have_spawned_a_call_with_the_others_do_not_recurse_after_them():
    text = """
        Model: CREW
        procedure F(a, d)
            if d = 0 then return 1
            if a = 1 then x := F(a, d - 1)
            y := spawn F(a, d - 1)
            if a = 1 then return 2
            return F(a, d - 1)
        for i := 1 to 2 pardo R[i] := F(i, 1)
    """
    assert "serial-branches" not in [warning.code for warning in run(text).warnings]
