// The words for the warnings of a solve.
export const WARNINGS = {
  // The model leaves the assumptions that its equations rest on.
  thickFracture:
    "Fracture {ids:names} is not thin: its aperture is over a tenth of its length or of the domain's width. The model gives it no width, so draw it as a zone.",
  notLaminar:
    'The flow in fracture {ids:names} is far from laminar{when} (Reynolds number {reynolds:rough}), so the cubic law overstates it. Give it a Forchheimer coefficient.',
  overflows:
    'Water stands above the ground on {part}{when}, by up to {height:rough} m at x = {x}. If it spills from a boundary with a head, the flow between the two depends on the mesh: extend that boundary up to its waterline.',
  aboveGround:
    'The head is above the ground on {part}{when}, by up to {height:rough} m at x = {x}. Unless the rock is confined there, water would come out as springs: lay a spring (a drain) there.',
  suction:
    'Some of the flow is under suction{when}: the head is below the elevation, by up to {suction:rough} m near ({place}), and {percent:rough}% of the head is lost on the way across such rock. Real rock would drain there, above a water table, but the model keeps it saturated, so its flows and heads may be far off. Switch on {@unconfined}, or draw the domain only up to the water table. If the heads have a datum of their own, give them as elevations.',
  skinOnFracture:
    'The skin of well "{id}" adds only about {own:rough} m to its drawdown{when}, as it resists at the hole\'s wall and a fracture takes the water past most of that. In a test report a skin of {skin:rough} would mean {reported:rough} m. If that is meant, add it to the drawdown, or lower the fracture\'s conductivity near the hole.',
  negativeSkinOnFracture:
    'The negative skin of well "{id}" widens the hole in the rock alone, and does little beside the fracture through it. In a test report it would mean {reported:rough} m less drawdown{when}, and would stand for that fracture: give either the skin or the fracture.',
  crackInHole:
    'The level in well "{id}" may change up to {loss:rough} m too much. In 2D a crack is joined at the middle of the hole, and here much head is lost between there and its wall. Draw the stretch within the hole as a far wider crack.',
  headsTouch:
    'Boundaries "{first}" and "{second}" touch at different heads{when}, so the flow between them grows without limit as the mesh is refined. Leave a gap between them.',
  wellRunsDry:
    'Well "{id}" runs dry{when}. It then gives {given:rough} m³/s of the {asked:rough} m³/s that is asked. Pump less, or put it where the water is deeper.',
  heldBeforeFirstStep:
    'Well "{id}" is held at a level of 0 until its first step, at {start:time}, and {rate:rough} m³/s flows through it then. To leave it idle until then, set {active:field} {period}.',
  toPeriod: 'to [{start}, {stop}]',

  riverOutside: 'River {ids:names} lies outside the domain, or along a fixed head, and so does nothing.',
  isochroneOfIdleWell: 'Well {ids:names} takes no water, so it has no isochrones.',

  // The mesh or the solver falls short.
  isochroneOfWeakWell:
    'Well {ids:names} draws from a strip that is narrower than the mesh, so its isochrones are too wide. Raise {@mesh.unknowns}, or give it a radius if it has none.',
  notConverged: 'The solver did not converge: do not trust these numbers.',
  tableUnsettled:
    'The water table did not settle{when}: it still moves by up to {moved:rough} m near ({place}), so take it as rough there. {cause} Another {@mesh.unknowns} may do better.',
  trickles: 'This happens where water trickles down through dry rock.',
  thinWater: 'This happens where the water is very thin, or is wetting dry ground.',
  allDry:
    'All of the rock is dry, so nothing flows. With a water table, heads are elevations: check that they are above the floor of the aquifer.',
  overBudget:
    'The geometry alone needs {unknowns} unknowns, more than the budget of {budget}. This is the coarsest mesh that holds it, so expect a rough answer; raise {@mesh.unknowns}.',
  outOfMemory: 'A finer mesh would need more memory than there is, so {@mesh.unknowns} was not used in full.',
  notResolved:
    'The expression for {part} is not resolved: it has features narrower than the mesh, so the answer misses some of it. Raise {@mesh.unknowns}, or {otherwise}.',
  fieldTooFine:
    'The variation of {part}{others} is finer than the mesh can follow, so its channels are blurred and the answer is rough. Raise {@mesh.unknowns}, or make the variation broader.',
  andOthers: ', and of {count} more,',
  useFitted: 'use the fitted method',
  widenFeatures: 'widen them',
  tooCrowdedToCheck:
    'More than {limit} pairs of fractures lie close together, which is too many to check, so which of them touch may depend on the mesh. Use fewer fractures.',
  narrowGap:
    'A gap or an overlap of {width} m {where}, at ({place}), may be held by one mesh and lost by another. Make them meet exactly, or move them further apart.',
  between: 'between {first} and {second}',
  within: 'in {part}',
  coarseInTime:
    'The mesh is too coarse for the {curve}, which may be off by {amount}{others}. {remedy}, or give {@time.outputs} that start later after each change.',
  shareOfPeak: '{percent:rough}% of its peak',
  wholePeak: 'as much as its peak',
  andForCurve: ', and for the {curve}',
  andForCurves: ', and for {count} other curves',
  moveProbe:
    'The probe lies within the thin layer that has changed beside a borehole or a wall. Move it further off, or into the hole or onto the wall',
  raiseUnknowns: 'Raise {@mesh.unknowns}',
  undersampled:
    'The history is undersampled: its {count} times miss peaks of {signal:field}. Give {@time.outputs} where the curves matter.',
  undersampledByLimit:
    'The history is undersampled: its {count} times miss peaks of {signal:field}, as the limit is {limit:count} values in all. Use fewer probe points, or give {@time.outputs} where the curves matter.',
  heldToCoarseGrid:
    "Strong coupling holds fracture {ids:names} to the coarse grid's accuracy: the fine step takes its head from the coarse walls. The fitted method has no such limit.",
  solvedWithRock:
    "Coupling is so strong that fracture {ids:names} has the rock's own head. Decoupled it would keep only coarse accuracy, so it was solved with the rock.",
  offGrid:
    'A zone or a patch ends where the layers are inclined, so it is taken cell by cell and the answer converges more slowly.',

  // Part of the scenario has no effect.
  fractureOutside: 'Outside the domain, and so without effect: fracture {ids:names}.',
  fractureTooSmall: 'Too small beside the domain to have an effect: fracture {ids:names}.',
  boundaryCovered: 'Off its side or covered by a later entry, and so without effect: boundary {ids:names}.',
  boundaryUnreached: 'Reached by no connected fracture, and so without effect: boundary {ids:names}.',
  screenSharesRate:
    'This method has no boreholes. The screen of well {ids:names} shares out its rate by transmissivity, and has no common level; use fitted with order 1.',
  concentrationUnused: 'There is no tracer, so the concentration of {ids:names} has no effect.',
  stressUnused: 'No fracture has a closure, so the stress has no effect on the flow.',
  stressInPascals:
    'An expression is in Pa, so {field:field} is at most {most:rough} Pa. For MPa, multiply it by a million.',
  stressesCross:
    'In the middle of the model, the least horizontal stress is over the greatest. So the greatest lies square to the direction given.',
  stressIsTension: 'In the middle of the model, the horizontal stresses are tensions. Compression is positive.',
  noZInMap: 'A map has no depth, so the z in {field:field} is always 0.',
  neverActive: 'Idle throughout, as it starts no sooner than the run ends: well {ids:names}.',
  networkUnconnected: 'The network does not connect boundaries at different heads, so the flow is zero.',
  isolatedFractures:
    'Left out, with no path to a fixed head: {fractures} isolated fracture{fractures:plural} in {clusters} cluster{clusters:plural} ({ids:names}).',
  inflowAtIsolated: 'The inflow at the mouths of isolated fractures is left out too, as it has nowhere to go.',
  rockSourcesUnused: "The network method has no rock, so the rock's sources have no effect.",
  zonesUnused: 'The network method has no rock, so zone {ids:names} has no effect.',
  onlyThroughMouths:
    "The network method has no rock, so boundary {ids:names} brings water only through the fractures' mouths.",

  // These concern a tracer.
  noTracerEnters: 'No tracer enters: add a spill, or give a boundary or a well a concentration.',
  noWaterEnters: 'No water enters by {ids:names}, so its concentration has no effect.',
  spillMoved: 'The network method has no rock, so {spill:field} is put in the nearest fracture, "{id}", {gap} m away.',
  spillSinks:
    'The ground is dry at {spill:field}, so the tracer starts at the water table, {depth:rough} m beneath it, with no delay.',
  particlesStopped:
    '{stopped} of {count} particles went round without leaving, and count as staying where they were stopped.',
  peakUnresolved:
    "The tracer's peak at {ids:names} is sharper than the curve can show, so the true one is higher. The recovery holds. Real rock spreads a peak: give the rock and the fractures a dispersivity along and across the flow, or a larger one.",
  fewParticles:
    "Too few particles make the tracer's curves: they are unsure by {percent}% of the highest peak, and a narrow peak may be lost. Raise {@tracer.particles}.",
  curveDependsOnMesh:
    "The tracer's curve at {ids:names} is so steep in places that its details depend on the mesh, by more than its band shows. Give the rock and the fractures a dispersivity, or a larger one, or raise {@mesh.unknowns}.",
  monitorNearSpill:
    "The tracer's curve at well {ids:names} may be off by a tenth or more: a spill lies within {peclet} dispersivities of it, and tracer does not spread upstream in this model. A dispersivity is usually under a tenth of the distance travelled, so check it.",
  wellSmearsTracer:
    'The tracer\'s times at well "{id}" are blurred: the mesh spreads that well\'s water over {width} m round it, and the tracer has only {gap} m to go. Raise {@mesh.unknowns}, or make the domain smaller.',

  // These name a part of the model within a warning.
  fractureNamed: 'fracture "{id}"',
  zoneNamed: 'zone "{id}"',
  boundaryNamed: 'boundary "{id}"',
  riverNamed: 'river "{id}"',
  wellNamed: 'well "{id}"',
  probeNamed: 'probe "{id}"',
  sideNamed: '{name:side}',
  fieldNamed: '{path:field}',
  setNamed: 'set "{id}"',
  theRock: 'the rock',
  rockSource: "the rock's source",
  zoneSource: 'the source in zone "{id}"',
  fractureSource: 'the source in fracture "{id}"',
  headAt: 'head at {place}',
  meanHead: 'mean head',
  largestFlow: 'largest flow',
} as const;
