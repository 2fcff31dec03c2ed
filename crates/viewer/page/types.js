// What the Rust side sends, from src/scene.rs, src/status.rs, src/questions.rs and src/report.rs.
// Only the type checker reads this file. Lengths are in the level's units.

/** @typedef {[number, number, number]} Position X and Y on the ground, and Z up. */
/** @typedef {[number, number]} Pixel In CSS pixels from the map's top left corner. */
/** @typedef {[number, number, number, number]} Box The least X and Y, then the greatest. */
/** @typedef {number[]} Chain Indexes of a scene's points. */

/**
 * @typedef {object} Scene
 * @property {number[]} points X, Y and Z of each point in turn.
 * @property {boolean} y_down
 * @property {Chain[]} polygons
 * @property {number[]} polygon_islands
 * @property {number[]} polygon_floors
 * @property {number[]} island_sizes
 * @property {Floor[]} floors In the order in which to paint them.
 * @property {{range: [number, number], colours: string[]} | null} heights Unless the mesh is level.
 * @property {Link[]} links
 * @property {Marker[]} markers
 * @property {boolean} has_source
 * @property {boolean} has_changes
 */

/**
 * @typedef {object} Floor
 * @property {number | null} index What polygons, links and markers call it.
 * @property {string} name
 * @property {Chain[]} portals
 * @property {Chain[]} walls
 * @property {Record<number, Chain[]>} bands By their places among the colours for heights.
 * @property {Region[]} islands
 * @property {(Region & {name: string, cost: number})[]} areas
 * @property {(Region & {name: string})[]} doors
 * @property {Shape[]} shapes
 * @property {Chain[]} ground
 * @property {Chain[]} triangle_sides
 * @property {Chain[]} gained
 * @property {Chain[]} lost
 */

/** @typedef {{index: number, rings: Chain[], size: number, heart: Position}} Region */
/**
 * @typedef {object} Link
 * @property {string} name
 * @property {[Position, Position]} ends
 * @property {(number | null)[]} floors
 * @property {boolean} one_way
 * @property {number} cost
 */
/** @typedef {{name: string, at: Position, floor: number | null}} Marker */

/**
 * @typedef {object} Shape
 * @property {"walkable" | "obstacle" | "area" | "door"} role
 * @property {string} origin
 * @property {"nonzero" | "evenodd" | "circle" | "line"} form
 * @property {Chain[]} chains
 * @property {number} reach
 */

/**
 * @typedef {object} Problem
 * @property {"error" | "warning" | "note"} severity
 * @property {string} origin
 * @property {string} message
 * @property {string} help
 * @property {Position | null} at
 * @property {Position[]} route
 * @property {[Position, Position] | null} gap
 */

/** @typedef {{level: string, agent: string | null, radius: number | null}} Choice */

/**
 * @typedef {object} Status
 * @property {number} revision
 * @property {{name: string, agents: string[]}[]} levels
 * @property {Choice} choice
 * @property {{radius: number, is_footprint: boolean} | null} body
 * @property {{id: number, level: string, summary: string, stage: "checking" | "indexing" | "ready"} | null} mesh
 * @property {boolean} is_baking
 * @property {Problem | null} error
 * @property {Problem[]} problems
 * @property {string[]} notes
 * @property {Chart | null} chart
 */

/**
 * A game's levels and what leads from one to another. Numbers other than counts are indexes into `levels`.
 * @typedef {object} Chart
 * @property {{name: string, is_cut_off: boolean, dead_ends: number}[]} levels
 * @property {{from: number, to: number, warps: number, broken: number, is_border: boolean}[]} ways
 * @property {number | null} start
 */

/**
 * @typedef {object} Way
 * @property {"auto" | "astar" | "shortest"} mode
 * @property {Position[]} points
 * @property {number[]} link_steps
 * @property {(number | null)[]} step_floors
 * @property {number[]} corridor
 * @property {number} length
 * @property {number} cost
 * @property {number} micros
 * @property {string | null} failure
 */

/**
 * @typedef {object} Entry
 * @property {string} name
 * @property {string} level
 * @property {string | null} agent
 * @property {string} summary
 * @property {boolean} passed
 * @property {Problem[]} problems
 * @property {string | null} no_picture
 */

/** @typedef {{title: string, kinds: string[], entries: Entry[], charts: [string, Chart][]}} Report */

export {};
