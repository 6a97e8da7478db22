// The words for the refusals and the warnings of a fit, a sweep, upscaling and travel times.
export const FIT_MESSAGES = {
  notOneNumber:
    'is not one number in this scenario, so it cannot be fitted. Give the path of one that it holds, as in wells[0].skin',
  isMeasurement: 'is a measurement, and not a number of the model to fit',
  startsAtZero: 'is fitted by factors, so it must not start at 0',
  tooFewMeasurements: 'must hold at least one measurement for each parameter to fit, and there are {count}',
  startDoesNotConverge: 'The scenario does not converge as it is, so it cannot be fitted.',
  gaugeOutside: '"{of}" has no head, as it lies outside the model',
  noSignal:
    'The curves explain the observations no better than no change at all, so the values mean nothing. Check that the readings rise above their noise, and that their signs and the rates are right.',
  lostInRipple:
    "The fitted curves are lost in the solve's own ripple of {ripple:rough} m, so the values mean nothing. Add measurements from nearer the change.",
  otherDatum:
    'The observations of {ids:names} seem to have another datum than the model: a fit that allowed for it would put them about {offset:rough} m {direction} its curve. {advice}',
  above: 'above',
  below: 'below',
  checkRestLevel: 'Check the level at rest that the drawdowns are measured from.',
  giveDrawdowns:
    "The model starts at {start} m there. Give drawdowns instead, or put the model's heads on the same datum.",
  impossibleValue:
    'The fitted {name}, {value:rough} in SI units, is impossible: no real ground is {direction} {limit:rough}. Check the units, the rates, the distances and where the readings were taken, or whether the model lacks something.',
  patternInMisfit:
    'The misfit at {ids:names} has a pattern: the curves lie above the readings for a long while, or below them. The model lacks something, such as a boundary, leakage, a fracture or a casing, so the values may be off by more than their ranges.',
  insensitive: 'The observations hardly depend on {name}.',
  correlated: 'The observations cannot tell {names}: other values would fit as well.',
  noDegreeOfFreedom:
    'There are no more measurements than parameters, so no degree of freedom is left to judge the fit by, and it has no ranges. Add measurements, or fit fewer parameters.',
  searchUnsettled: 'The search did not settle: start it from better values.',
  noSingleConductivity:
    'The block has no single conductivity: along {axis} the tensor gives {tensor} m/s, and a permeameter {permeameter}. No one tensor can stand for it in a larger model.',
  noSuchNumber: 'is not the path of a number in this scenario. Some that are: {paths}',
  severalNumbers: 'could mean several numbers. Give one of these paths: {paths}',
  notOneToSweep: 'is an expression, steps or a list in this scenario, and a sweep takes one number{entry}',
  suchAsEntry: ', such as {path}',
  sweptTwice: 'is the same number as {other}, and can be varied only once',
  noValuesToSweep: 'needs a list of finite numbers to take',
  nothingToVary: 'Name at least one number to vary, such as matrix.conductivity.',
  tooManyRuns: 'The sweep has {count:count} runs, and the limit is {limit:count}.',
  sizeNotPositive: 'must be above 0',
  travelTimesNeedSteadyFlow: 'travel times are for steady flow; remove {@time}, or do not ask for them',
  noTravelTimes: 'There are no travel times, as no water passes through the model.',
  travelTimesUnchecked:
    'The error of the travel times is not known, as there is no coarser mesh to compare with. Raise {@mesh.unknowns}.',
} as const;
