import type { Z3LowLevel } from "z3-solver";
import { loadOptional } from "../../../impl/optional.ts";
import type { Query } from "./smt.ts";

export type Answer =
  | { readonly kind: "possible"; readonly table: Uint8Array }
  | { readonly kind: "impossible" }
  | { readonly kind: "unknown" };

type Z3 = Z3LowLevel["Z3"];

/** The script passes through z3's own stack. */
const MAX_SCRIPT_LENGTH = 8 * 2 ** 20;
/** Below WebAssembly's own limit, which z3 would not survive. */
const MAX_MEGABYTES = 1200;

let loading: Promise<Z3> | undefined;
let queue: Promise<unknown> = Promise.resolve();

async function load(): Promise<Z3> {
  const { init } = await loadOptional("z3-solver", "deciding this", () => import("z3-solver"));
  const { Z3 } = await init();
  Z3.global_param_set("memory_max_size", `${MAX_MEGABYTES}`);
  return Z3;
}

async function solveWith(z3: Z3, query: Query, milliseconds: number): Promise<Answer> {
  const config = z3.mk_config();
  z3.set_param_value(config, "timeout", `${Math.ceil(milliseconds)}`);
  const context = z3.mk_context(config);
  z3.del_config(config);
  const solver = z3.mk_simple_solver(context);
  z3.solver_inc_ref(context, solver);
  try {
    z3.solver_from_string(context, solver, query.script);
    // z3 would go on with the assertions that it did understand.
    const error = z3.get_error_code(context);
    if (error !== 0) throw new Error(`z3 refused a query: ${z3.get_error_msg(context, error)}`);
    const result: number = await z3.solver_check(context, solver);
    if (result <= 0) return { kind: result < 0 ? "impossible" : "unknown" };
    const model = z3.solver_get_model(context, solver);
    z3.model_inc_ref(context, model);
    const values = query.wanted.map((name) => {
      const constant = z3.mk_const(context, z3.mk_string_symbol(context, name), z3.mk_int_sort(context));
      const value = z3.model_eval(context, model, constant, true);
      return value ? Number(z3.get_numeral_string(context, value)) : 0;
    });
    z3.model_dec_ref(context, model);
    return { kind: "possible", table: query.tableFrom(values) };
  } finally {
    z3.solver_dec_ref(context, solver);
    z3.del_context(context);
  }
}

/** Throws `UsageError` if z3 is not installed. It takes one query at a time, so concurrent checks wait their turn. */
export function solve(query: Query, milliseconds: number): Promise<Answer> {
  if (query.script.length > MAX_SCRIPT_LENGTH) return Promise.resolve({ kind: "unknown" });
  loading ??= load();
  const z3 = loading;
  const answer = queue.then(async () => solveWith(await z3, query, milliseconds));
  queue = answer.catch(() => {});
  return answer;
}
