-- A server's database of version 2, with the jobs of version 1, and a firm that has missed a visit.
PRAGMA application_id = 1382966383;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE changes (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    firm TEXT NOT NULL REFERENCES firms (id),
    made INTEGER NOT NULL,
    author TEXT NOT NULL,
    summary TEXT NOT NULL);
INSERT INTO "changes" VALUES(1,'adde53e8133608e6a07f6243133eecb3',1767096000,'','The firm''s first file');
INSERT INTO "changes" VALUES(2,'adde53e8133608e6a07f6243133eecb3',1767096000,'','The first plan');
INSERT INTO "changes" VALUES(3,'adde53e8133608e6a07f6243133eecb3',1767096000,'','A holiday 2026-01-20');
CREATE TABLE facts (
    firm TEXT NOT NULL REFERENCES firms (id),
    change INTEGER NOT NULL,
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL);
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'columns','customers','[{"header":"ID"},{"header":"Name"},{"header":"Latitude"},{"header":"Longitude"},{"header":"Frequency"},{"header":"Service (min)"},{"header":"Opening hours"}]');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'customers','0000000000-0000000001','{"cells":{"Frequency":"weekly","ID":"a","Latitude":"52.10","Longitude":"5.10","Name":"Acorn","Service (min)":"20"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'customers','0000000000-0000000002','{"cells":{"Frequency":"weekly","ID":"b","Latitude":"52.11","Longitude":"5.11","Name":"Birch","Service (min)":"20"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'customers','0000000000-0000000003','{"cells":{"Frequency":"weekly","ID":"c","Latitude":"52.20","Longitude":"5.30","Name":"Cedar","Opening hours":"Mon-Thu 8-17","Service (min)":"20"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'customers','0000000000-0000000004','{"cells":{"Frequency":"2x per week","ID":"d","Latitude":"52.21","Longitude":"5.31","Name":"Dahlia","Service (min)":"20"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'setting','title','"problem"');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'columns','drivers','[{"header":"Name"},{"header":"Working days"},{"header":"Working hours"},{"header":"Capacity"},{"header":"Break"},{"header":"Break between"}]');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'drivers','0000000000-0000000007','{"cells":{"Name":"vehicle-1"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'drivers','0000000000-0000000008','{"cells":{"Name":"vehicle-2"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'setting','weeks','"2"');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'setting','first-day','"2026-01-05"');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'setting','depot','"52.09,5.11"');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'drivers','0000000000-0000000007','{"cells":{"Name":"vehicle-1","Working days":"mon-fri"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'drivers','0000000000-0000000008','{"cells":{"Name":"vehicle-2","Working days":"mon-fri"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'drivers','0000000000-0000000007','{"cells":{"Name":"vehicle-1","Working days":"mon-fri","Working hours":"08:00-17:00"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',1,'drivers','0000000000-0000000008','{"cells":{"Name":"vehicle-2","Working days":"mon-fri","Working hours":"08:00-17:00"}}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',2,'request','0000000001-0000000000','{"do":"search","iterations":3000}');
INSERT INTO "facts" VALUES('adde53e8133608e6a07f6243133eecb3',3,'absence','0000000002-0000000000','{"driver":"","from":"2026-01-20","note":"","to":"2026-01-20"}');
CREATE TABLE files (
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (job, kind));
INSERT INTO "files" VALUES('2ab0be5d73a69d321f10ed942697ca88','source',CAST('ID,Name,Latitude,Longitude,Visit days
a,Acorn,52.1,5.1,Mon
' AS BLOB));
INSERT INTO "files" VALUES('2ab0be5d73a69d321f10ed942697ca88','problem',CAST('{
  "version": 1,
  "name": "stored",
  "horizon": {"days": 7, "start": "2027-01-04"},
  "travel": {},
  "depots": [
    {"id": "depot", "lat": 52.09, "lon": 5.11}
  ],
  "vehicles": [
    {"id": "vehicle"}
  ],
  "customers": [
    {"id": "a", "name": "Acorn", "lat": 52.1, "lon": 5.1, "visits": {"patterns": [["mon"]]}}
  ],
  "rules": {"move_visits": 2, "skip_visits": true, "stand_ins": true}
}
' AS BLOB));
INSERT INTO "files" VALUES('7bf709b98a0eb48c188b80d143945d9b','source',CAST('ID,Name,Latitude,Longitude,Visit days
a,Acorn,52.1,5.1,Mon
' AS BLOB));
INSERT INTO "files" VALUES('7bf709b98a0eb48c188b80d143945d9b','old_plan',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 2,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "exceptions": [
    {"id": "a", "kind": "moved", "due": 1, "day": 2, "detail": "is due on Mon 2027-01-04, and was moved by hand to Tue 2027-01-05"}
  ]
}
' AS BLOB));
INSERT INTO "files" VALUES('7bf709b98a0eb48c188b80d143945d9b','problem',CAST('{
  "version": 1,
  "name": "stored",
  "horizon": {"days": 7, "start": "2027-01-04"},
  "travel": {},
  "depots": [
    {"id": "depot", "lat": 52.09, "lon": 5.11}
  ],
  "vehicles": [
    {"id": "vehicle"}
  ],
  "customers": [
    {"id": "a", "name": "Acorn", "lat": 52.1, "lon": 5.1, "visits": {"patterns": [["mon"]]}}
  ],
  "rules": {"move_visits": "auto", "skip_visits": true, "stand_ins": true}
}
' AS BLOB));
CREATE TABLE firms (id TEXT PRIMARY KEY, is_deleted INTEGER NOT NULL DEFAULT 0);
INSERT INTO "firms" VALUES('adde53e8133608e6a07f6243133eecb3',0);
CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
    state TEXT NOT NULL DEFAULT 'queued',
    starts INTEGER NOT NULL DEFAULT 0,
    is_stopped INTEGER NOT NULL DEFAULT 0,
    is_on_roads INTEGER NOT NULL DEFAULT 0,
    message TEXT NOT NULL DEFAULT '',
    facts TEXT NOT NULL,
    flags TEXT NOT NULL,
    details TEXT NOT NULL DEFAULT '{}');
INSERT INTO "jobs" VALUES(1,'2ab0be5d73a69d321f10ed942697ca88','2026-12-24T14:23:58Z','done',1,0,0,'','{"after":null,"customers":1,"days":7,"start":"2027-01-04","title":"stored"}','[["depot","52.09,5.11"],["start","2027-01-04"],["days","7"],["iterations","100"],["name","stored.csv"]]','{"vehicles":["vehicle"],"warnings":[]}');
INSERT INTO "jobs" VALUES(2,'7bf709b98a0eb48c188b80d143945d9b','2026-12-24T14:23:58Z','done',1,0,0,'','{"after":"2ab0be5d73a69d321f10ed942697ca88","customers":1,"days":7,"start":"2027-01-04","title":"stored"}','[["after","2ab0be5d73a69d321f10ed942697ca88"],["depot","52.09,5.11"],["start","2027-01-04"],["days","7"],["iterations","100"],["name","stored.csv"]]','{"vehicles":["vehicle"],"warnings":[]}');
CREATE TABLE links (
    firm TEXT NOT NULL REFERENCES firms (id),
    driver TEXT NOT NULL,
    key TEXT NOT NULL UNIQUE,
    calendar TEXT NOT NULL UNIQUE,
    PRIMARY KEY (firm, driver));
INSERT INTO "links" VALUES('adde53e8133608e6a07f6243133eecb3','vehicle-1','9fd4ebe58236ae09945fe7ace8a09ebb','1d76ea5049a076764462c20059907b2e');
CREATE TABLE marks (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    firm TEXT NOT NULL REFERENCES firms (id),
    id TEXT NOT NULL,
    date TEXT NOT NULL,
    customer TEXT NOT NULL,
    outcome TEXT NOT NULL,
    reason TEXT NOT NULL,
    author TEXT NOT NULL,
    made INTEGER NOT NULL,
    UNIQUE (firm, id));
INSERT INTO "marks" VALUES(1,'adde53e8133608e6a07f6243133eecb3','ff403f163bef4be6ba1901ce60a7e025','2026-01-09','a','missed','shut','',1767960000);
CREATE TABLE planners (name TEXT PRIMARY KEY COLLATE NOCASE, password TEXT NOT NULL, firms TEXT NOT NULL);
CREATE TABLE plans (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    firm TEXT NOT NULL REFERENCES firms (id),
    is_published INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    last_mark INTEGER NOT NULL,
    start TEXT NOT NULL,
    differs_from TEXT NOT NULL,
    is_on_roads INTEGER NOT NULL,
    figures TEXT NOT NULL,
    calls TEXT NOT NULL,
    problem BLOB NOT NULL,
    plan BLOB NOT NULL);
INSERT INTO "plans" VALUES(3,'adde53e8133608e6a07f6243133eecb3',1,3,1,'2026-01-05','2026-01-12',0,'{"broken_rules":0,"calls":1,"cost":202.396525983,"days":14,"drivers":["vehicle-1","vehicle-2"],"missed":[],"status":"feasible","unserved":0,"visits":{"dropped":0,"due":10,"lost":0,"made":10,"optional":0},"warnings":[]}','[{"details":[],"id":"a","lasting":false,"name":"Acorn","now":[{"date":"2026-01-12","driver":"vehicle-1","start":594.03}],"was":[]}]',CAST('{"version":1,"name":"problem","horizon":{"days":14,"start":"2026-01-05"},"travel":{},"depots":[{"id":"depot","lat":52.09,"lon":5.11}],"vehicles":[{"id":"vehicle-1","days":["mon","tue","wed","thu","fri"],"shift":["08:00","17:00"]},{"id":"vehicle-2","days":["mon","tue","wed","thu","fri"],"shift":["08:00","17:00"]}],"customers":[{"id":"a","name":"Acorn","lat":52.1,"lon":5.1,"service":20,"visits":{"every":7}},{"id":"b","name":"Birch","lat":52.11,"lon":5.11,"service":20,"visits":{"every":7}},{"id":"c","name":"Cedar","lat":52.2,"lon":5.3,"service":20,"windows":[],"by_day":{"mon":{"windows":[["08:00","17:00"]]},"tue":{"windows":[["08:00","17:00"]]},"wed":{"windows":[["08:00","17:00"]]},"thu":{"windows":[["08:00","17:00"]]}},"visits":{"every":7}},{"id":"d","name":"Dahlia","lat":52.21,"lon":5.31,"service":20,"visits":{"patterns":[["mon","thu"],["mon","fri"],["tue","fri"]]}}],"rules":{"move_visits":"auto","skip_visits":true,"stand_ins":true}}' AS BLOB),CAST('{
  "version": 1,
  "problem": "problem",
  "start": "2026-01-05",
  "frozen_until": 5,
  "status": "feasible",
  "cost": 202.396525983,
  "lower_bound": null,
  "routes": [
    {
      "day": 1,
      "vehicle": "vehicle-1",
      "departure": 480,
      "return": 594.516628938,
      "distance": 49.677752625,
      "stops": [
        {"kind": "customer", "id": "c", "name": "Cedar", "arrival": 514.756965875, "start": 514.756965875, "departure": 534.756965875},
        {"kind": "customer", "id": "d", "name": "Dahlia", "arrival": 537.300055201, "start": 537.300055201, "departure": 557.300055201}
      ]
    },
    {
      "day": 5,
      "vehicle": "vehicle-1",
      "departure": 480,
      "return": 616.626406037,
      "distance": 50.582369071,
      "stops": [
        {"kind": "customer", "id": "b", "name": "Birch", "arrival": 484.336608129, "start": 505.089460559, "departure": 525.089460559},
        {"kind": "customer", "id": "d", "name": "Dahlia", "arrival": 559.4098323, "start": 559.4098323, "departure": 579.4098323}
      ]
    },
    {
      "day": 8,
      "vehicle": "vehicle-1",
      "departure": 480,
      "return": 616.578200393,
      "distance": 51.052133596,
      "stops": [
        {"kind": "customer", "id": "c", "name": "Cedar", "arrival": 514.756965875, "start": 514.756965875, "departure": 534.756965875},
        {"kind": "customer", "id": "d", "name": "Dahlia", "arrival": 537.300055201, "start": 537.300055201, "departure": 557.300055201},
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 594.033391962, "start": 594.033391962, "departure": 614.033391962}
      ]
    },
    {
      "day": 12,
      "vehicle": "vehicle-1",
      "departure": 480,
      "return": 616.626406037,
      "distance": 51.084270691,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 482.544808431, "start": 482.544808431, "departure": 502.544808431},
        {"kind": "customer", "id": "b", "name": "Birch", "arrival": 505.089460559, "start": 505.089460559, "departure": 525.089460559},
        {"kind": "customer", "id": "d", "name": "Dahlia", "arrival": 559.4098323, "start": 559.4098323, "departure": 579.4098323}
      ]
    }
  ],
  "unserved": [],
  "changes": [
    {"id": "a", "name": "Acorn", "kind": "days", "lasting": false, "detail": "also 2026-01-12"}
  ],
  "exceptions": [
    {"id": "a", "kind": "moved", "due": 5, "day": 8, "detail": "is due on Fri 2026-01-09, but it was not made then; it is visited on Mon 2026-01-12"}
  ],
  "master": {
    "start": "2026-01-05",
    "days": 14,
    "routes": [
      {"day": 1, "vehicle": "vehicle-1", "stops": ["c", "d"]},
      {"day": 5, "vehicle": "vehicle-1", "stops": ["a", "b", "d"]},
      {"day": 8, "vehicle": "vehicle-1", "stops": ["c", "d"]},
      {"day": 12, "vehicle": "vehicle-1", "stops": ["a", "b", "d"]}
    ]
  }
}
' AS BLOB));
CREATE TABLE revisions (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    figures TEXT NOT NULL,
    notes TEXT NOT NULL,
    plan BLOB);
INSERT INTO "revisions" VALUES(1,'2ab0be5d73a69d321f10ed942697ca88','{"broken_rules":0,"cost":3.393077908498716,"status":"feasible","unserved":0}','{}',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 1,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "exceptions": []
}
' AS BLOB));
INSERT INTO "revisions" VALUES(2,'2ab0be5d73a69d321f10ed942697ca88','{"broken_rules":0,"cost":3.393077908498716,"status":"feasible","unserved":0}','{"lockDays":["a"]}',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 2,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "exceptions": [
    {"id": "a", "kind": "moved", "due": 1, "day": 2, "detail": "is due on Mon 2027-01-04, and was moved by hand to Tue 2027-01-05"}
  ]
}
' AS BLOB));
INSERT INTO "revisions" VALUES(4,'7bf709b98a0eb48c188b80d143945d9b','{"broken_rules":0,"cost":3.393077908498716,"status":"feasible","unserved":0,"visits":{"dropped":0,"due":1,"lost":0,"made":1,"optional":0}}','{}',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 1,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "changes": [
    {"id": "a", "name": "Acorn", "kind": "days", "lasting": false, "detail": "2027-01-04 instead of 2027-01-05"}
  ],
  "exceptions": [],
  "master": {
    "start": "2027-01-04",
    "days": 7,
    "routes": [
      {"day": 1, "vehicle": "vehicle", "stops": ["a"]}
    ]
  }
}
' AS BLOB));
CREATE TABLE sessions (
    key TEXT PRIMARY KEY,
    planner TEXT NOT NULL COLLATE NOCASE REFERENCES planners (name) ON DELETE CASCADE,
    expires INTEGER NOT NULL);
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE stops (
    firm TEXT NOT NULL REFERENCES firms (id),
    date TEXT NOT NULL,
    driver TEXT NOT NULL,
    customer TEXT NOT NULL,
    due TEXT NOT NULL,
    outcome TEXT NOT NULL,
    reason TEXT NOT NULL,
    card TEXT NOT NULL);
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-05','vehicle-1','','2026-01-05','','','{"at":[52.09,5.11],"name":"Leave","start":480.0}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-05','vehicle-1','c','2026-01-05','','','{"at":[52.2,5.3],"end":534.76,"hours":"08:00-17:00","name":"Cedar","start":514.76}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-05','vehicle-1','d','2026-01-05','','','{"at":[52.21,5.31],"end":557.3,"name":"Dahlia","start":537.3}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-05','vehicle-1','','2026-01-05','','','{"at":[52.09,5.11],"name":"Back","start":594.52}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-09','vehicle-1','','2026-01-09','','','{"at":[52.09,5.11],"name":"Leave","start":480.0}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-09','vehicle-1','a','2026-01-09','missed','shut','{"at":[52.1,5.1],"end":502.54,"name":"Acorn","start":482.54}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-09','vehicle-1','b','2026-01-09','','','{"at":[52.11,5.11],"end":525.09,"name":"Birch","start":505.09}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-09','vehicle-1','d','2026-01-09','','','{"at":[52.21,5.31],"end":579.41,"name":"Dahlia","start":559.41}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-09','vehicle-1','','2026-01-09','','','{"at":[52.09,5.11],"name":"Back","start":616.63}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-12','vehicle-1','','2026-01-12','','','{"at":[52.09,5.11],"name":"Leave","start":480.0}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-12','vehicle-1','c','2026-01-12','','','{"at":[52.2,5.3],"end":534.76,"hours":"08:00-17:00","name":"Cedar","start":514.76}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-12','vehicle-1','d','2026-01-12','','','{"at":[52.21,5.31],"end":557.3,"name":"Dahlia","start":537.3}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-12','vehicle-1','a','2026-01-09','','','{"at":[52.1,5.1],"end":614.03,"name":"Acorn","start":594.03}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-12','vehicle-1','','2026-01-12','','','{"at":[52.09,5.11],"name":"Back","start":616.58}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-16','vehicle-1','','2026-01-16','','','{"at":[52.09,5.11],"name":"Leave","start":480.0}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-16','vehicle-1','a','2026-01-16','','','{"at":[52.1,5.1],"end":502.54,"name":"Acorn","start":482.54}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-16','vehicle-1','b','2026-01-16','','','{"at":[52.11,5.11],"end":525.09,"name":"Birch","start":505.09}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-16','vehicle-1','d','2026-01-16','','','{"at":[52.21,5.31],"end":579.41,"name":"Dahlia","start":559.41}');
INSERT INTO "stops" VALUES('adde53e8133608e6a07f6243133eecb3','2026-01-16','vehicle-1','','2026-01-16','','','{"at":[52.09,5.11],"name":"Back","start":616.63}');
CREATE INDEX jobs_by_state ON jobs (state);
CREATE INDEX revisions_by_job ON revisions (job);
CREATE INDEX changes_by_firm ON changes (firm);
CREATE INDEX facts_by_key ON facts (firm, kind, key);
CREATE INDEX plans_by_firm ON plans (firm, is_published);
CREATE INDEX stops_by_date ON stops (firm, date, customer);
CREATE INDEX marks_by_date ON marks (firm, date, customer);
CREATE INDEX missed_marks ON marks (firm) WHERE outcome = 'missed';
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',2);
INSERT INTO "sqlite_sequence" VALUES('revisions',4);
INSERT INTO "sqlite_sequence" VALUES('changes',3);
INSERT INTO "sqlite_sequence" VALUES('plans',3);
INSERT INTO "sqlite_sequence" VALUES('marks',1);
COMMIT;
