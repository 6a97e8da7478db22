// The words for a scenario that is well formed, but that the engine cannot solve. Each follows the path of its field.
export const MODEL_MESSAGES = {
  // The method cannot represent the model.
  methodDimension: '{name} is for {takes}; in {dimension}D use fitted',
  methodTakesNoPipes: '{name} cannot take a pipe; use the fitted method with order 1',
  methodTakesNoBoreholes:
    '{name} cannot take a borehole with a radius, a skin or a level; use the fitted method with order 1',
  methodTakesNoRivers: '{name} cannot take a leakance, a drain or a rate; use the fitted method with order 1',
  methodNeedsHead:
    'no fixed head anywhere: give at least one boundary a head, or if the rates balance, use the fitted method with order 1',
  methodTakesNoExchange: "{name} gives a crack the rock's own head, so it has no exchange; use fitted",
  methodTakesNoInertia: '{name} cannot take inertia; use the fitted method with order 1',
  methodTakesNoForce: '{name} cannot take a body force; use the fitted method with order 1',
  methodTakesNoBarriers:
    '"{id}" is a barrier, less conductive across than the rock; {name} keeps the rock\'s head continuous and cannot hold its jump; use fitted',
  methodTakesNoVariation: '{name} cannot take a conductivity or an aperture that varies in space; use fitted',
  gridMissesOutlines:
    "the hexahedral grid cannot follow these fractures' outlines; extend them to the sides, or use fitted",
  notThroughGoing:
    'the hexahedral method needs each fracture to be a through-going plane between the same two opposite sides of the box, and "{id}" is not; use fitted',
  fracturesMeet: 'the hexahedral method cannot take fractures that meet, as "{id}" does; use fitted',

  // The model is past a limit.
  useNetwork: 'use the network method, which leaves the rock out',
  useFewer: 'use fewer or smaller ones',
  orFewerCells: ', or fewer {@mesh.cells}',
  meshTooLarge: 'need a mesh of about {unknowns:count} unknowns, and the limit is {limit:count}; {advice}{orCells}',
  noRoomForMesh: 'need a mesh of more than the limit of {limit:count} unknowns, or of more memory than there is',
  refinedGridTooLarge: 'refining this grid along the cracks would pass the limit of {limit:count} unknowns',
  tooManyCrossings:
    'cross each other about {count:count} times; the limit in {dimension}D is {limit:count}; use fewer or smaller ones',
  signalTooBusy: 'changes too often: the limit is {limit:count} straight pieces, or about 1,000 waves',
  signalNotSeparable: 'moves too freely in space and time: the limit is a sum of {limit} patterns',
  tooManyPatterns: 'brings the patterns that vary in time to over the limit of {limit}',
  tooManySteps:
    'needs more than the limit of {limit:count} steps, with drains, pipes, inertia or a held well that starts or stops',

  // The heads or the flows are not determined.
  headsApplyNowhere: 'no fixed head anywhere: every head boundary misses its side or is covered by a later entry',
  moreEnters: '{excess} m³/s more enters than leaves',
  moreLeaves: '{excess} m³/s more leaves than enters',
  orChange: ', or change {rate:field}',
  ratesUnbalanced:
    'no fixed head anywhere, and the rates do not balance: {imbalance}. Give a boundary a head{orChange}',
  levelUndetermined: 'no fixed head anywhere: give at least one boundary a head, or the water level is undetermined',
  takesFromDryGround:
    'takes water from ground that has run dry, near ({place}){when}. Such a loss does not stop when the water is gone, so make it smaller, or end it sooner',
  waterTableUndetermined:
    'no fixed head anywhere: the water table is undetermined. Give a boundary a head, or with time give {@time.initial}',
  noFixedHead: 'no fixed head anywhere: give at least one boundary a head',
  onlyDrains:
    'the rates cannot balance: more water is taken out than is put in, and the only heads are drains, which give none',
  meetsNoFracture: 'meets no fracture, and in the network method the rock carries no water',
  isolatedCluster: 'is in a cluster with no path to a fixed head, so its water has nowhere to go',

  // Something is misplaced or misshapen.
  zoneTooThin:
    'makes zone "{id}" {thickness} m thick, and the limit in this domain is {limit} m; draw it as a fracture',
  outside: 'lies outside the domain',
  screenOutside: 'lies outside the domain, and so does all of its screen',
  pipeTooShort: 'has no length to speak of, beside the domain',
  pipeOutside: 'lie outside the domain',
  pipeTooWide: "must be at most half the domain's width",
  sharedJunction: 'meets a pipe at the same place as {other:field}; move one of them',
  spillOnDryRock: 'lies on dry rock, with no water table beneath it',
  spillInNoFracture: 'lies in no fracture, and the network method has no rock',
  badConcentration: 'the expression "{expression}" gives {value}{where}{when}; it must be a finite number, 0 or more',
} as const;
