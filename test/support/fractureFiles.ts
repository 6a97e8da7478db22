/** A small file in each format. The flat ones start with the trace (0, 1) to (10.5, 4). */
export const FILES = {
  segments: 'name,x1,y1,x2,y2,aperture (mm)\nSüd,0,1,10.5,4,0.25\nNord,2,8,7,0,1.5\n',
  discs: 'x,y,z,radius,dip,dip direction,aperture\n5,5,5,4.5,30,120,0.001\n7,4,5,3,85,10,0.002\n',
  porePySegments: '# FID,START_X,START_Y,END_X,END_Y\n0,0,1,10.5,4\n1,2,8,7,0\n',
  porePyPolylines: 'FID,PT_X,PT_Y\n0.0e+00,0,1\n0.0e+00,10.5,4\n1,2,8\n1,7,0\n1,9,0.5\n',
  porePyPolygons: '0,0,0,1,1,1\n# a plane\n0,0,0.5,1,0,0.5,1,1,0.5,0,1,0.5\n0.5,0,0,0.5,1,0,0.5,1,1\n',
  porePyEllipses: '5,5,5,4,2,0,90,30\n6,5,4,3,2.5,45,10,80\n',
  fracPaq: '0\t1\t10.5\t4\t\t\n2\t8\t7\t0\t9\t0.5\n',
  geoJson: JSON.stringify({
    type: 'FeatureCollection',
    crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3067' } },
    features: [
      {
        type: 'Feature',
        geometry: { type: 'MultiLineString', coordinates: JSON.parse('[[[0,1],[10.5,4]],[[2,8],[7,0]]]') },
      },
    ],
  }),
  fracMan: `BEGIN FORMAT
Scale = 100.0
No_Fractures = 2
END FORMAT
BEGIN PROPERTIES
Prop1 = (Real*4) "Aperture"
Prop2 = (Real*4) "Transmissivity"
END PROPERTIES
BEGIN FRACTURE
1 3 1 0.002 1.0D-06
1 0 0 0
2 4 0 1
3 0 4 2
0 0 0 1
2 3 1 0.001 3e-7
1 1 1 -1
2 1 2 3
3 3 1 3
0 0 0 1
END FRACTURE
`,
  dfnWorks: 'nPolygons: 2\n3 {0, 0, 0} {4, 0, 1} {0, 4, 2}\n3 {1, 1, -1} {1, 2, 3} {3, 1, 3}\n',
};
